namespace RunTests.Format.Dialects;

/// <summary>
/// The ways in which curl releases read the same test differently. This is the only place that
/// compares release numbers: all other code asks for a behaviour by name.
/// </summary>
public sealed record Dialect(Version Release)
{
    /// <summary>The newest release that has been compared. Any later one reads its files as this does.</summary>
    public static Dialect Latest { get; } = new(new Version(8, 23));

    /// <summary>For files that show no sign of a release. It never moves, so that they keep their meaning.</summary>
    public static Dialect Unmarked { get; } = new(new Version(8, 21));

    public bool IsNewerThanKnown => !Before(Latest.Release.Major, Latest.Release.Minor + 1);

    /// <summary>
    /// Tests spell out <c>log/</c> rather than <c>%LOGDIR</c>, so each slot needs its own working folder.
    /// </summary>
    public bool LiteralLogFolder => Before(8, 1);

    /// <summary>An empty <c>&lt;stdout&gt;</c> section keeps <c>--output</c> off the command line.</summary>
    public bool EmptyStdoutKeepsOutput => !Before(8, 1);

    /// <summary>The filler in RTP packets holds an <c>R</c>, as the start of an RTSP reply does.</summary>
    public bool RtpFillerMimicsReply => !Before(8, 1);

    /// <summary>The value of <c>%FTPTIME2</c>, in seconds.</summary>
    public int FtpTimeout => Before(8, 4) ? 2 : 8;

    /// <summary><c>NAME=</c> in <c>&lt;setenv&gt;</c> removes the variable rather than making it empty.</summary>
    public bool EmptyValueUnsets => Before(8, 7);

    /// <summary>curl gets <c>-q</c> first, unless the command says <c>no-q</c>.</summary>
    public bool SkipsCurlrc => !Before(8, 8);

    /// <summary>curl gets <c>--trace-config all</c>.</summary>
    public bool TracesEverything => !Before(8, 9) && Before(8, 16);

    /// <summary>LIST in FTP and POP3 sends a listing of the server's own, not the test's <c>&lt;data&gt;</c>.</summary>
    public bool StockListings => Release < new Version(8, 9, 1);

    /// <summary><c>mode="text"</c> evens out line ends on every system, not only on Windows.</summary>
    public bool TextModeEverywhere => !Before(8, 10);

    /// <summary>
    /// After <c>swsbounce</c> comes the next part whichever is asked for, not only when the same one is.
    /// </summary>
    public bool BouncesAnyPart => !Before(8, 12);

    /// <summary>Only a debug build has the feature <c>unittest</c>.</summary>
    public bool UnitTestsNeedDebug => Before(8, 13);

    /// <summary>Without a <c>&lt;limits&gt;</c> section, default limits on allocations apply.</summary>
    public bool DefaultMemoryLimits => !Before(8, 15);

    /// <summary><c>LD_PRELOAD</c> in <c>&lt;setenv&gt;</c> is dropped for a debug build.</summary>
    public bool PreloadNeedsReleaseBuild => Before(8, 15);

    /// <summary>A debug curl gets a fixed <c>CURL_ENTROPY</c>.</summary>
    public bool FixedEntropy => Before(8, 16);

    /// <summary><c>crlf="yes"</c> on replies and outputs means the header lines, not all lines.</summary>
    public bool CrlfYesMeansHeaders => Before(8, 17);

    /// <summary>
    /// Header guessing knows HEAD, CONNECT and RTSP lines, and <c>&lt;connect&gt;</c> takes <c>crlf</c>.
    /// </summary>
    public bool WideHeaderGuess => !Before(8, 17);

    /// <summary>The replies to PASV and EPSV end in a bare line feed.</summary>
    public bool PassiveReplyLacksCr => Before(8, 17);

    /// <summary>The lines of the picture in FTP and mail greetings are padded with spaces.</summary>
    public bool PaddedBanner => Before(8, 18);

    /// <summary>All lines of <c>&lt;command&gt;</c> count, not only the first.</summary>
    public bool MultilineCommand => !Before(8, 18);

    /// <summary>Memory is not tracked for a curl with the threaded resolver.</summary>
    public bool ThreadsDisableMemoryTracking => Before(8, 18);

    /// <summary>Every debug build tracks memory, without listing <c>TrackMemory</c>.</summary>
    public bool DebugTracksMemory => !Before(8, 19);

    /// <summary>
    /// <c>connection-monitor</c> records one disconnect after a request, however many connections then close.
    /// </summary>
    public bool ReportsOneDisconnect => !Before(8, 19) && Before(8, 22);

    /// <summary>The keywords <c>libtest</c> and <c>tunittest</c> imply a tool, as <c>unittest</c> does.</summary>
    public bool MoreKeywordsImplyTools => !Before(8, 22);

    /// <summary>
    /// What stands before the test's number in the name of the tool that a keyword implies; null if none.
    /// </summary>
    public string? ToolPrefix(string keyword) => keyword switch
    {
        "unittest" => "unit",
        "libtest" when MoreKeywordsImplyTools => "lib",
        "tunittest" when MoreKeywordsImplyTools => "tool",
        _ => null,
    };

    public override string ToString() => Release.ToString(Release.Build > 0 ? 3 : 2);

    private bool Before(int major, int minor) =>
        Release.Major < major || (Release.Major == major && Release.Minor < minor);
}
