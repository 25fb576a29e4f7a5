namespace RunTests.Proxy.Http2.Frames;

/// <summary>A rule of HTTP/2 that the peer broke, or a limit of ours that it passed.</summary>
/// <param name="Stream">The one stream that it spoils, or 0 if it spoils the connection.</param>
internal sealed record Violation(ErrorCode Code, string Text, int Stream = 0)
{
    public static Violation Protocol(string text, int stream = 0) => new(ErrorCode.ProtocolError, text, stream);
}
