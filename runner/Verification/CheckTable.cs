using RunTests.Format.Schema;
using RunTests.Runner.Verification.Checks;
using RunTests.Servers.Hosting;

namespace RunTests.Runner.Verification;

/// <summary>Every check, in the order in which they are made.</summary>
internal static class CheckTable
{
    public static IReadOnlyList<ICheck> Rows { get; } =
    [
        // First, because its command may rewrite the files that the others read.
        new PostCheck(),
        new Semantic.ExpectCheck(),
        new StreamCheck('s', "stdout", run => run.StdoutPath),
        new StreamCheck('r', "stderr", run => run.StderrPath),
        new TranscriptCheck('p', "protocol", _ => Transcript.Server),
        new DataCheck(),
        new TranscriptCheck('u', "upload", test => Transcript.Upload(test.Number)),
        new TranscriptCheck('P', "proxy", _ => Transcript.Proxy),
        new FileCheck(),
        new TranscriptCheck(null, "socks", _ => Transcript.Socks),
        new DnsCheck(),
        new ExitCheck(),
        new Fixtures.StatsCheck(),
        new Fixtures.IdenticalCheck(),
        new MemoryCheck(),
        new NotExistsCheck(),
        new ValgrindCheck(),
    ];

    /// <summary>The whole format: the standard sections, and those that these checks bring.</summary>
    public static SectionTable Sections { get; } = SectionTable.Standard.With(Rows.Select(check => check.Section).OfType<SectionRule>());
}
