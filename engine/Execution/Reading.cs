using RunTests.Format;

namespace RunTests.Engine.Execution;

/// <summary>A test's file, and what it becomes with one set of variables.</summary>
/// <param name="Mentions">Whether the file holds a variable.</param>
/// <param name="Lines">The preprocessed file.</param>
internal sealed record Reading(
    TestFile File,
    TestCase Outline,
    Func<string, bool> Mentions,
    IReadOnlyList<KeyValuePair<string, string>> Variables,
    TestCase Test,
    IReadOnlyList<SourceLine> Lines)
{
    public bool Has(IReadOnlyList<KeyValuePair<string, string>> variables) => variables.Count == Variables.Count
        && variables.Zip(Variables).All(pair =>
            pair.First.Key == pair.Second.Key && pair.First.Value == pair.Second.Value);
}
