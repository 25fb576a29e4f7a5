using RunTests.Format.Dialects;
using RunTests.Format.Linting;
using RunTests.Format.Parsing;
using RunTests.Format.Preprocessing;
using RunTests.Format.Schema;

namespace RunTests.Format.Loading;

/// <summary>Turns a file into a test, in two strengths. What is wrong with it is in the test's diagnostics.</summary>
public sealed class TestParser(
    TestFile file, Dialect dialect, SectionTable table, Parameters parameters, Func<string, bool> hasFeature)
{
    /// <summary>More findings in a preprocessed test that is otherwise sound.</summary>
    public Func<TestCase, IEnumerable<Diagnostic>> Lint { get; init; } = _ => [];

    /// <summary>
    /// Conditions that are false now, and that would be true in another run, such as what a target can do.
    /// </summary>
    public Func<string, bool> IsKnownCondition { get; init; } = _ => false;

    /// <summary>
    /// Applies only conditions and parameters. That is enough to select and schedule a test and to
    /// start its servers, whose ports the other variables need.
    /// </summary>
    public TestCase Outline()
    {
        var variables = new Variables(parameters.Values);
        SourceLine Substitute(SourceLine line) => line with { Text = variables.Substitute(line.Text) };
        return Read(
            (lines, _) => parameters.Values.Count == 0 ? lines : lines.ConvertAll(Substitute), file.Bulks, lint: false);
    }

    /// <summary>Preprocesses in full.</summary>
    /// <param name="readFile">Reads a file that a macro names. It may throw <see cref="IOException"/>.</param>
    /// <param name="preprocessed">The test's lines after preprocessing.</param>
    public TestCase Parse(
        IEnumerable<KeyValuePair<string, string>> variables, Func<string, byte[]> readFile, TimeProvider clock,
        out IReadOnlyList<SourceLine> preprocessed)
    {
        List<SourceLine> expanded = [];
        var all = new Variables(variables.Concat(parameters.Values));
        var bulks = new Bulks(file.Bulks);
        List<SourceLine> Expand(List<SourceLine> lines, List<Diagnostic> diagnostics) =>
            expanded = new Preprocessor(file.Path, dialect, all, readFile, clock, diagnostics, bulks).Expand(lines);
        var test = Read(Expand, bulks, lint: true);
        preprocessed = expanded;
        return test;
    }

    private bool Holds(string condition) => parameters.Satisfies(condition) || hasFeature(condition);

    private bool IsKnown(string condition) =>
        IsKnownCondition(condition) || parameters.Satisfies(condition)
            || (!condition.Contains('=') && hasFeature(condition));

    private TestCase Read(Func<List<SourceLine>, List<Diagnostic>, List<SourceLine>> expand, Bulks bulks, bool lint)
    {
        var diagnostics = new List<Diagnostic>();
        try
        {
            var declared = ParameterReader.Declared(file);
            var written = file.Lines();
            var lines = Conditions.Apply(file.Path, written, Holds);
            if (lines.Count < written.Count)
            {
                diagnostics.AddRange(new ConditionLinter(file.Path, declared, IsKnown).Inspect(written));
            }
            var test = SectionReader.Read(file.Number, file.Path, dialect, expand(lines, diagnostics), table, bulks);
            diagnostics.AddRange(test.Diagnostics);
            if (lint && !diagnostics.Exists(found => found.Severity == Severity.Error))
            {
                diagnostics.AddRange(new TestLinter(table).Inspect(test));
                diagnostics.AddRange(diagnostics.Exists(found => found.Severity == Severity.Error) ? [] : Lint(test));
            }
            return new TestCase(file.Number, file.Path, dialect, test.Sections, diagnostics)
            {
                Bulks = bulks,
                Parameters = parameters,
            };
        }
        catch (TestFormatException error)
        {
            return new TestCase(file.Number, file.Path, dialect, [], [error.Diagnostic]);
        }
    }
}
