using RunTests.Format;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.WebSockets;

/// <summary>
/// The steps that speak WebSocket in a tunnel. A proxy may mask frames anew, and split or join them (RFC 6455 5.4),
/// so it is the payload of a message that is recorded.
/// </summary>
internal static class MessageSteps
{
    private static readonly string[] s_kinds = ["text", "binary", "close", "ping", "pong"];

    public static StepRule[] Rows { get; } = [.. RowsOf(Side.Client), .. RowsOf(Side.Backend)];

    private static StepRule[] RowsOf(Side side) =>
    [
        new("websocket", side, words => [Send(words, side, isFinal: !words.Take("fragment"))]),
        new("read websocket", side, words => [Read(words, side, Kind(words, s_kinds))]),
    ];

    private static Opcode Kind(Words words, string[] kinds) =>
        Enum.Parse<Opcode>(words.OneOf("a kind of message", kinds), ignoreCase: true);

    private static Step Send(Words words, Side side, bool isFinal)
    {
        var opcode = Kind(words, [.. s_kinds, "continuation"]);
        var data = words.AtEnd ? Payload.Of("") : Payload.Read(words);
        return Step.Send(words, new Payload(() => Frame.Write(opcode, data.Bytes, isFinal, side == Side.Client)));
    }

    private static Step Read(Words words, Side side, Opcode wanted) => new(words, async player =>
    {
        var record = side == Side.Client ? player.Stage.Client.Tunnel : player.Stage.Backends.Tunnel;
        for (var next = wanted; ;)
        {
            var (bytes, stalled) = await player.Link.ReadBytesAsync(WholeFrame);
            if (Frame.Read(bytes) is not { } frame)
            {
                Finish(stalled);
                return;
            }

            // A proxy may keep the connection alive with pings of its own.
            if (frame.Opcode is Opcode.Ping or Opcode.Pong && frame.Opcode != next && !stalled)
            {
                continue;
            }
            record.Add(Latin1.Bytes(Oddity(frame, next, side)));
            record.Add(frame.Payload(bytes));
            if (frame.IsFinal || bytes.Length < frame.End)
            {
                Finish(stalled);
                return;
            }
            next = Opcode.Continuation;
        }

        void Finish(bool stalled)
        {
            if (stalled)
            {
                player.GiveUp("a message in the tunnel");
            }
        }
    });

    private static int WholeFrame(ReadOnlySpan<byte> bytes) =>
        Frame.Read(bytes) is { } frame && frame.End <= bytes.Length ? frame.End : -1;

    /// <summary>Stands before the payload in the record, so that no comparison with the payload alone holds.</summary>
    private static string Oddity(Frame frame, Opcode wanted, Side reader) =>
        frame.Opcode != wanted ? $"[{frame.Opcode.ToString().ToLowerInvariant()} frame]"
        : frame.IsMasked == (reader == Side.Backend) ? ""
        : frame.IsMasked ? "[masked frame]"
        : "[unmasked frame]";
}
