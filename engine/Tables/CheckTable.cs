using RunTests.Engine.Extension;
using RunTests.Engine.Fixtures;
using RunTests.Engine.Verification.Checks;
using RunTests.Servers.Hosting;

namespace RunTests.Engine.Tables;

/// <summary>Every check, in the order in which they are made.</summary>
internal static class CheckTable
{
    public static IReadOnlyList<ICheck> With(IEnumerable<ICheck> added) =>
    [
        // First, because its command may rewrite the files that the others read.
        new PostCheck(),
        .. added,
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
        new StatsCheck(),
        new IdenticalCheck(),
        new MemoryCheck(),
        new NotExistsCheck(),
        new ValgrindCheck(),
    ];
}
