namespace RunTests.FaultyProxy;

/// <summary>What the proxy can be made to do wrong.</summary>
public enum Fault
{
    // Requests.
    PutBecomesPost,
    DropsQuery,
    DecodesPath,
    LowersPath,
    MergesSlashes,
    DropsAuthorization,
    ReversesRepeatedFields,
    OmitsVia,
    OverwritesVia,
    IgnoresMaxForwards,
    ForwardsNamedRequestFields,
    TruncatesLargeRequests,
    MergesTrailers,

    // Reading messages.
    AcceptsMissingHost,
    AcceptsSpaceBeforeColon,
    AcceptsBareCr,
    TakesFirstLength,
    PrefersLength,
    ReadsChunkSizesAsDecimal,
    RejectsChunkExtensions,
    CompletesCutMessages,

    // Responses.
    ForwardsNamedResponseFields,
    JoinsCookies,
    DropsContentType,
    HidesNotFound,
    CorruptsHighBytes,
    TruncatesLargeResponses,
    SendsContentForHead,
    ChunksForOldClients,
    TakesInterimForFinal,

    // Connections.
    IgnoresClose,
    DropsPipelinedRequests,
    WithholdsContinue,
    RetriesPost,
    ReportsOutageAsSuccess,
    Crashes,

    // Streams.
    HeadWaitsForContent,
    BuffersResponses,
    BuffersEventsWithCharset,
    BuffersWhenGzipIsAccepted,
    IgnoresClientAbort,
    EarlyRefusalBecomesGatewayError,
    EarlyResponseStallsUpload,

    // Upgrades.
    UpgradeNeedsLoneOption,
    StripsUpgradeFromResponse,
    AddsSlashToUpgradeTarget,
    WaitsForContentOfUpgrade,
    HangsOnDeclinedUpgrade,
    DropsFrameBehindRequest,
    DropsFrameBehindResponse,
    HalfCloseDropsTunnelBytes,
    TunnelOutlivesBackend,

    // Pools and retries.
    UsesClosedConnections,
    RetrySendsEmptyContent,
    RetryDoublesFirstPiece,
    FailoverSendsOnlyHead,
    FailoverTrimsContent,

    // Changes to what is valid.
    RedirectsToCleanPath,
    DecodesEscapedPercent,
    DecodesQuestionMark,
    EscapesTwice,
    ChunksGetWithoutContent,
    ChunksDeleteWithoutContent,
    DropsDeleteContent,
    GivesChunkedDeleteALength,
    ReplacesErrorPageOfPost,

    // These show in traffic or between requests, so they cannot be on for one test only.
    LeaksBackendConnections,
    LeaksTunnels,
    LeaksClientWhenBackendCloses,
    LeaksMemory,
    SharesResponseBuffer,
    IgnoresFailedChecks,
    NeverTakesBackendBack,
    ReloadDropsConnections,
    StopsWithoutDraining,

    // Only a cut at one very byte shows this.
    EndsContentAtCutLineEnd,

    // These break no MUST, so they earn only a warning.
    UsesOneBackend,
    NeverFailsOver,
    HalfCloseEndsTunnel,
    ClosesSilently,
    RefusesEmptyLine,

    // Only a warning where the backend is at fault too.
    HangsUpInPlaceOfAnswering,
}

/// <summary>
/// The faults that are on. <c>NAME@1234</c> is on only for requests of that test, so one run can try many.
/// </summary>
internal sealed class Switches(IEnumerable<string> words)
{
    private readonly List<(Fault Fault, string Path)> _all =
        [
            .. words.Select(word => word.Split('@'))
            .Select(parts => (Enum.Parse<Fault>(parts[0]), parts.Length > 1 ? $"/{parts[1]}" : "")),
        ];

    public HashSet<Fault> For(string requestLine) =>
        [.. _all.Where(one => requestLine.Contains(one.Path)).Select(one => one.Fault)];
}
