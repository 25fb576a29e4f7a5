using RunTests.Proxy.Client;
using RunTests.Proxy.Http2.Connections;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Links;
using RunTests.Proxy.Http2.Translation;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Scripts;
using RunTests.Proxy.Sockets;

namespace RunTests.Proxy.Http2.Scripting;

/// <summary>The checks on how a proxy treated the client's connection and streams, by RFC 9113 5.4.</summary>
internal static class ErrorChecks
{
    private const Nature OfRefusal = Nature.Vague | Nature.AllowsNoArrival;

    public static CheckRule[] Rows { get; } =
    [
        new("connection", "error", line => [ConnectionError(line)]) { MostNumber = ClientPlayer.MostConnections },
        new("connection", "ended", line =>
            [OfConnection(line, endpoint => HasEnded(endpoint) ? null : GoesOn(endpoint))])
        {
            MostNumber = ClientPlayer.MostConnections,
        },
        new("stream", "error", line => [StreamError(line)]) { MostNumber = int.MaxValue },
        new("stream", "rejected", line => [OfStream(line, Rejected)]) { MostNumber = int.MaxValue },
    ];

    /// <summary>A generic code may always stand in place of a specific one.</summary>
    private static List<ErrorCode> ReadCodes(Words words)
    {
        List<ErrorCode> codes = [ErrorCode.ProtocolError, ErrorCode.InternalError];
        do
        {
            codes.Add(FrameSpec.ToCode(words.Next("the error code"), words));
        }
        while (!words.AtEnd);
        return codes;
    }

    private static bool HasEnded(Endpoint endpoint) =>
        endpoint.State.GotGoaway is { Code: not ErrorCode.NoError } || endpoint.Ending is Ending.Closed or Ending.Reset;

    private static string GoesOn(Endpoint endpoint) =>
        endpoint.State.Violation is { Stream: 0 } violation ? violation.Text : "the connection goes on";

    private static Expectation ConnectionError(CheckLine line)
    {
        if (line.Words.Take("none"))
        {
            return OfConnection(line, Unharmed) with { Nature = Nature.None };
        }
        var codes = ReadCodes(line.Words);
        return OfConnection(line, endpoint => HasEnded(endpoint) ? WrongGoaway(endpoint, codes) : GoesOn(endpoint));
    }

    /// <summary>A proxy may retire a connection at any time, if it says so.</summary>
    private static string? Unharmed(Endpoint endpoint) =>
        endpoint.State.Violation?.Text ?? (endpoint.State.GotGoaway is null && HasEnded(endpoint)
            ? "the connection was closed without GOAWAY"
            : WrongGoaway(endpoint, [ErrorCode.NoError]));

    /// <summary>The GOAWAY itself is only advised, and a close may overtake it.</summary>
    private static string? WrongGoaway(Endpoint endpoint, List<ErrorCode> codes) =>
        endpoint.State.GotGoaway is { Code: var code } && !codes.Contains(code)
            ? $"the connection was ended with {Vocabulary.Of(code)}"
            : null;

    /// <summary>Any stream error may be treated as one of the connection.</summary>
    private static Expectation StreamError(CheckLine line)
    {
        var codes = ReadCodes(line.Words);
        return OfStream(line, (endpoint, stream) => stream.GotReset switch
        {
            { } code when codes.Contains(code) => null,
            _ when HasEnded(endpoint) => WrongGoaway(endpoint, codes),
            { } code => $"the stream was reset with {Vocabulary.Of(code)}",
            _ => "the stream is not reset",
        });
    }

    /// <summary>
    /// RFC 9113 8.1.1 lets a server answer a malformed request before it closes or resets the stream.
    /// </summary>
    private static string? Rejected(Endpoint endpoint, Http2Stream stream) =>
        (stream.Listener as IncomingMessage)?.Message switch
        {
            { HasHead: true, Status: var status } => status >= 400 ? null : $"the status is {status}",
            _ => stream.GotReset is not null || HasEnded(endpoint) ? null : "the stream is neither reset nor answered",
        };

    private static Expectation OfConnection(CheckLine line, Func<Endpoint, string?> check) =>
        Of(line, line.Selector.Number ?? 1, (_, endpoint) => check(endpoint) is { } saw ? new(saw) : null);

    private static Expectation OfStream(CheckLine line, Func<Endpoint, Http2Stream, string?> check) =>
        Of(line, 1, (seen, endpoint) =>
        endpoint.State.Find(line.Selector.Number ?? endpoint.State.LastStream) is not { } stream
            ? seen.Unmade("the script never used that stream")
            : check(endpoint, stream) is { } saw ? new(saw) : null);

    private static Expectation Of(CheckLine line, int connection, Func<Observations, Endpoint, Miss?> check)
    {
        return new(line.Words, Check, OfRefusal);

        Miss? Check(Observations seen)
        {
            if (!seen.Stage.State<FrameRecord>().Connections.TryGetValue(connection, out var endpoint))
            {
                return seen.Unmade("the script never opened that connection in HTTP/2");
            }
            lock (endpoint.Gate)
            {
                return check(seen, endpoint);
            }
        }
    }
}
