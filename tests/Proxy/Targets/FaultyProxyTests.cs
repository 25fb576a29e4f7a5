using System.Text.RegularExpressions;
using RunTests.FaultyProxy;
using RunTests.Tests.Support;

namespace RunTests.Tests.Proxy.Targets;

/// <summary>
/// The bundled suite against a proxy whose faults are known: it must accuse each of them, and nothing else.
/// </summary>
internal sealed class FaultyProxyTests
{
    private static readonly Dictionary<Fault, int> s_failing = new()
    {
        [Fault.SendsContentForHead] = 1001,
        [Fault.PutBecomesPost] = 1004,
        [Fault.IgnoresMaxForwards] = 1014,
        [Fault.LowersPath] = 1033,
        [Fault.DropsQuery] = 1034,
        [Fault.DecodesPath] = 1043,
        [Fault.MergesSlashes] = 1051,
        [Fault.ReversesRepeatedFields] = 1071,
        [Fault.DropsAuthorization] = 1083,
        [Fault.OverwritesVia] = 1102,
        [Fault.JoinsCookies] = 1122,
        [Fault.DropsContentType] = 1128,
        [Fault.ForwardsNamedRequestFields] = 1150,
        [Fault.ForwardsNamedResponseFields] = 1164,
        [Fault.HidesNotFound] = 1189,
        [Fault.TruncatesLargeRequests] = 1237,
        [Fault.ReadsChunkSizesAsDecimal] = 1245,
        [Fault.MergesTrailers] = 1249,
        [Fault.CorruptsHighBytes] = 1272,
        [Fault.TruncatesLargeResponses] = 1277,
        [Fault.RejectsChunkExtensions] = 1288,
        [Fault.IgnoresClose] = 1312,
        [Fault.DropsPipelinedRequests] = 1327,
        [Fault.ChunksForOldClients] = 1356,
        [Fault.WithholdsContinue] = 1370,
        [Fault.TakesInterimForFinal] = 1377,
        [Fault.AcceptsMissingHost] = 1390,
        [Fault.AcceptsSpaceBeforeColon] = 1395,
        [Fault.AcceptsBareCr] = 1399,
        [Fault.TakesFirstLength] = 1420,
        [Fault.PrefersLength] = 1430,
        [Fault.ReportsOutageAsSuccess] = 1491,
        [Fault.CompletesCutMessages] = 1498,
        [Fault.RetriesPost] = 1501,
        [Fault.HeadWaitsForContent] = 1701,
        [Fault.BuffersResponses] = 1707,
        [Fault.BuffersEventsWithCharset] = 1708,
        [Fault.BuffersWhenGzipIsAccepted] = 1716,
        [Fault.EarlyResponseStallsUpload] = 1740,
        [Fault.EarlyRefusalBecomesGatewayError] = 1743,
        [Fault.IgnoresClientAbort] = 1753,
        [Fault.UpgradeNeedsLoneOption] = 1800,
        [Fault.StripsUpgradeFromResponse] = 1809,
        [Fault.WaitsForContentOfUpgrade] = 1813,
        [Fault.DropsFrameBehindResponse] = 1819,
        [Fault.DropsFrameBehindRequest] = 1821,
        [Fault.HalfCloseDropsTunnelBytes] = 1834,
        [Fault.TunnelOutlivesBackend] = 1838,
        [Fault.HangsOnDeclinedUpgrade] = 1843,
        [Fault.UsesClosedConnections] = 1850,
        [Fault.RetrySendsEmptyContent] = 1858,
        [Fault.RetryDoublesFirstPiece] = 1859,
        [Fault.FailoverSendsOnlyHead] = 1872,
        [Fault.FailoverTrimsContent] = 1874,
        [Fault.DecodesQuestionMark] = 1950,
        [Fault.RedirectsToCleanPath] = 1951,
        [Fault.DecodesEscapedPercent] = 1953,
        [Fault.EscapesTwice] = 1955,
        [Fault.AddsSlashToUpgradeTarget] = 1962,
        [Fault.ChunksGetWithoutContent] = 1973,
        [Fault.ChunksDeleteWithoutContent] = 1974,
        [Fault.DropsDeleteContent] = 1980,
        [Fault.GivesChunkedDeleteALength] = 1981,
        [Fault.ReplacesErrorPageOfPost] = 1989,

        // This test accepts a connection that just closes, so only the crash itself can fail it.
        [Fault.Crashes] = 1257,
    };

    private static readonly Dictionary<Fault, int> s_warning = new()
    {
        [Fault.OmitsVia] = 1101,
        [Fault.ClosesSilently] = 1311,
        [Fault.RefusesEmptyLine] = 1334,
        [Fault.HangsUpInPlaceOfAnswering] = 1472,
        [Fault.UsesOneBackend] = 1520,
        [Fault.NeverFailsOver] = 1524,
        [Fault.HalfCloseEndsTunnel] = 1832,
    };

    // Each fault is on for its own test only, so that one run tries them all.
    private static readonly Lazy<Task<CommandResult>> s_faultyRun = new(() => RunAsync(
        string.Join(' ', s_failing.Concat(s_warning).Select(pair => $"--{pair.Key}@{pair.Value}")),
        ["--target-wait=3", .. s_failing.Values.Concat(s_warning.Values).Select(test => $"{test}")]));

    [Test]
    public async Task A_sound_proxy_passes_without_a_warning()
    {
        var run = await RunAsync("", "--strict", "--min=300", "--target-wait=60");
        Assert.That(run.ExitCode, Is.Zero, run.ToString());
    }

    /// <summary>
    /// All but those that <see cref="OperationsTests"/> switches on for a whole run, and the one for torture.
    /// </summary>
    private static IEnumerable<Fault> Faults =>
        Enum.GetValues<Fault>().Except([.. OperationsTests.Faults, Fault.EndsContentAtCutLineEnd]);

    [TestCaseSource(nameof(Faults))]
    public async Task A_fault_is_found(Fault fault)
    {
        var fails = s_failing.TryGetValue(fault, out var test);
        test = fails ? test : s_warning[fault];
        var lines =
            Regex.Match(
                (await s_faultyRun.Value).Output, $@"^test {test}\.\.\..*?(?=^test |^TESTDONE)",
                RegexOptions.Multiline | RegexOptions.Singleline).Value;
        Assert.That(lines, Does.Contain(
            fault == Fault.Crashes ? "The target crashed" : fails ? $"{test}: expect FAILED" : $"Warning: test{test}"));
    }

    [Test]
    public async Task A_target_that_crashed_is_started_again()
    {
        var run = await RunAsync("--Crashes@1000", "-j1", "1000", "1001");
        Assert.That(
            run.Output, Does.Contain("The target crashed").And.Contain("TESTFAIL: These test cases failed: 1000\n"));
    }

    private static async Task<CommandResult> RunAsync(string faults, params string[] arguments)
    {
        using var folder = new TempFolder();
        var proxy = Path.Join(AppContext.BaseDirectory, "faulty-proxy");
        return await CommandLine.RunAsync(
            folder, ["-a", "-j8", "--target-command", $"'{proxy}' %TARGETPORT %BACKENDS {faults}", .. arguments]);
    }
}
