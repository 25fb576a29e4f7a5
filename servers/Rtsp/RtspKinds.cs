using RunTests.Servers.Hosting;

namespace RunTests.Servers.Rtsp;

/// <summary>This folder's rows of the server table.</summary>
internal static class RtspKinds
{
    public static ServerKind[] Rows { get; } =
    [
        ServerKind.Plain("rtsp", "RTSPPORT", Transport.IPv4, RtspSession.ServeAsync),
        ServerKind.Plain("rtsp-ipv6", "RTSP6PORT", Transport.IPv6, RtspSession.ServeAsync) with { RequiredFeature = _ => "rtsp" },
    ];
}
