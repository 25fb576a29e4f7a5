using RunTests.Engine.Extension;
using RunTests.Format;

namespace RunTests.Engine.Verification.Checks;

/// <summary>
/// What the client received: <c>&lt;data&gt;</c>, or the <c>&lt;datacheck&gt;</c> sections if there are any.
/// </summary>
internal sealed class DataCheck : ICheck
{
    private static readonly string[] s_parts = ["datacheck", "datacheck1", "datacheck2", "datacheck3", "datacheck4"];

    public char? Flag => 'd';

    public ValueTask<CheckOutcome> VerifyAsync(TestRun run)
    {
        Section? Find(string name) => run.Tolerance.FindReply(run.Test, name);
        var data = Find("data");
        var sections = (run.Test.Find("reply", "datacheck") is null ? [data] : s_parts.Select(Find))
            .OfType<Section>().ToList();
        if (data?.Has("nocheck") == true
            || (sections.TrueForAll(section => section.IsEmpty) && data?.Has("sendzero") != true))
        {
            return new(CheckOutcome.NotAsked);
        }

        // Preprocessing has given the reply its line ends, but not the lines that an include or a macro added.
        var expected = string.Concat(
            from section in sections
            let text = Comparison.AsText(run, section, Comparison.Chomped(section, section.Compact))
            select Comparison.WithLineEnds(run, section, text));
        if (data?.Has("mode") != true && StreamedComparison.Applies(run, expected))
        {
            return new(StreamedComparison.Compare(run, sections[0], "data", expected, run.DataPath));
        }
        var actual = Comparison.AsText(run, data, Comparison.ReadOutput(run.DataPath));
        return new(Comparison.Compare(run, sections[0], "data", expected, actual));
    }
}
