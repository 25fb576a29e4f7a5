using System.Text;
using RunTests.Engine.Extension;
using RunTests.Format;
using RunTests.Format.Fixtures;
using RunTests.Format.Schema;

namespace RunTests.Engine.Fixtures;

/// <summary><c>&lt;stats&gt;</c>: conditions on the statistics that curl prints for each transfer.</summary>
internal sealed class StatsCheck : ICheck
{
    public char? Flag => 's';

    public SectionRule Section { get; } = new("verify", "stats") { Validate = section => StatsRule.In(section) };

    public ValueTask<CheckOutcome> VerifyAsync(TestRun run)
    {
        if (run.Test.Find("verify", "stats") is not { } section)
        {
            return new(CheckOutcome.NotAsked);
        }
        var problems = Problems(StatsRule.In(section), new FileInfo(run.StdoutPath)).ToList();
        return new(problems.Count == 0 ? CheckOutcome.Held : CheckOutcome.Failed(
            section, "stats", string.Concat(problems.Select(problem => problem + "\n"))));
    }

    private static IEnumerable<string> Problems(List<StatsRule> rules, FileInfo output)
    {
        if (output is { Exists: true, Length: > Limits.Output })
        {
            return [$"the standard output is over the limit of {Limits.Describe(Limits.Output)}"];
        }
        var (stats, problem) = TransferStats.Read(
            output.Exists ? File.ReadLines(output.FullName, Encoding.Latin1) : []);
        return stats is null
            ? [problem!]
            : from rule in rules
              let seen = stats.Violation(rule)
              where seen is not null
              select $"line {rule.Line.Number} expects {rule.Line.Text}, but {seen}";
    }
}
