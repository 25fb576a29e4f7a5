using RunTests.Engine.Extension;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Engine.Verification.Checks;

/// <summary>
/// <c>&lt;dns&gt;</c> in <c>&lt;verify&gt;</c>: the queries, in any order. With <c>host</c>, only those that hold that
/// text count.
/// </summary>
internal sealed class DnsCheck : ICheck
{
    public char? Flag => null;

    public ValueTask<CheckOutcome> VerifyAsync(TestRun run)
    {
        if (run.Test.Find("verify", "dns") is not { IsEmpty: false } section)
        {
            return new(CheckOutcome.NotAsked);
        }
        var host = section.Attribute("host") ?? "";
        var queries = Latin1.Lines(TranscriptCheck.Recorded(run, Transcript.Dns))
            .Where(line => line.Contains(host, StringComparison.Ordinal));
        return new(Comparison.Compare(run, section, "DNS", Sorted(Latin1.Lines(section.Text)), Sorted(queries)));
    }

    private static string Sorted(IEnumerable<string> lines) => string.Concat(lines.Order(StringComparer.Ordinal));
}
