namespace RunTests.FaultyHttp2Proxy;

/// <summary>
/// What the proxy can be told to get wrong. A fault that was reported in public names the report on GitHub.
/// </summary>
public enum Fault
{
    /// <summary>haproxy/haproxy 1498.</summary>
    IgnoresTableSize,

    /// <summary>golang/go 16556.</summary>
    LeavesPaddingOutOfWindows,

    /// <summary>haproxy/haproxy 172.</summary>
    KeepsCancellationToItself,

    /// <summary>haproxy/haproxy 1219.</summary>
    DiscardsResponseBeforeReset,

    /// <summary>varnishcache/varnish-cache 2291.</summary>
    LeavesCookiesSplit,

    /// <summary>jdx/pitchfork 845.</summary>
    JoinsCookiesWithCommas,

    /// <summary>varnishcache/varnish-cache 3417.</summary>
    ForwardsKeepAlive,

    /// <summary>vulcand/oxy 43.</summary>
    ForwardsConnection,

    /// <summary>nghttp2/nghttp2 887.</summary>
    ForwardsProxyConnection,

    /// <summary>golang/go 21096.</summary>
    DropsTe,

    /// <summary>elazarl/goproxy 773.</summary>
    DropsTrailers,

    /// <summary>grpc/grpc-go 577.</summary>
    ForwardsOnlyAnnouncedTrailers,

    /// <summary>nghttp2/nghttp2 588.</summary>
    SplitsTrailersOnly,

    /// <summary>connectrpc/connect-es 1751.</summary>
    ResetsWhileDataIsHeldBack,

    TakesPaddingForContent,
    IgnoresSmallerWindow,
    AnswersPingAcknowledgement,
    RejectsUnknownFrames,
    IgnoresZeroIncrement,
    IgnoresFramesInsideBlocks,
    IgnoresDataOnStreamZero,
    AcceptsAnyFieldValue,
    AcceptsAnyLength,
    EndsCutRequests,
    EndsCutResponses,
    CallsFailuresRefused,
}

/// <summary>The faults that are on for one test.</summary>
internal sealed class Faults(IEnumerable<Fault> faults)
{
    private readonly HashSet<Fault> _on = [.. faults];

    public bool this[Fault fault] => _on.Contains(fault);
}
