using System.Security.Cryptography;
using RunTests.Format;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Scripts;
using RunTests.Proxy.Sockets;

namespace RunTests.Proxy.Backends;

/// <summary>The steps that only a backend has, or that mean something else there.</summary>
internal static class BackendSteps
{
    /// <summary>From RFC 6455 1.3.</summary>
    private const string WebSocketGuid = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";

    public static StepRule[] Rows { get; } =
    [
        new("early", Side.Backend, words => [new(words, _ => Task.CompletedTask, Traits.Early | Traits.Solitary)]),
        new("read", Side.Backend, words =>
            [CommonSteps.ReadBytes(words) ?? Own(words, player => player.Link.ReceiveAsync())]),
        new("close", Side.Backend, words => [Close(words)]),
        new("half-close", Side.Backend, words => [Close(words)]),
        new("disconnect", Side.Backend, words => [Own(words, DisconnectAsync)]),
        new("reset", Side.Backend, words => [Own(words, ResetAsync)]),
        new("mirror", Side.Backend, words => [Own(words, MirrorAsync)]),
        new("echo", Side.Backend, words => [Step.Do<BackendPlayer>(words, Answer, Traits.Gathers)]),
        new("accept websocket", Side.Backend, words => [Accept(words, words.Take("with"))]),
    ];

    public static Step Close(Words words) => Own(words, player =>
    {
        player.Closed();
        return player.Link.CloseAsync();
    });

    private static Step Own(Words words, Func<BackendPlayer, Task> act) => Step.Of(words, act, Traits.Solitary);

    private static void Answer(BackendPlayer player) =>
        player.Write(Echo.Response(player.Request.Backend, player.Request.Message));

    private static Task DisconnectAsync(BackendPlayer player)
    {
        player.Closed();
        return player.Link.DisconnectAsync();
    }

    private static Task ResetAsync(BackendPlayer player)
    {
        player.Misbehaved();
        return player.Link.ResetAsync();
    }

    private static async Task MirrorAsync(BackendPlayer player)
    {
        player.Responder.IsSpoiled = player.Stage.Backends.Disturbed = true;
        while (await player.Link.ReadBytesAsync(Measures.Some) is ({ Length: > 0 } bytes, _))
        {
            player.Stage.Backends.Tunnel.Add(bytes);
            player.Link.Write(bytes);
            await player.Link.FlushAsync(trickle: false);
        }
        await player.Link.HalfCloseAsync();
    }

    /// <summary>The proxy may have made a key of its own, so the answer cannot be written in the test.</summary>
    /// <param name="isOpen">The script writes all other fields, and the empty line.</param>
    private static Step Accept(Words words, bool isOpen) =>
        Step.Do<BackendPlayer>(words, player => Accept(player, isOpen), Traits.Gathers);

    private static void Accept(BackendPlayer player, bool isOpen)
    {
        var key = player.Request.Message.Header("Sec-WebSocket-Key").FirstOrDefault();
        var digest = CryptographicOperations.HashData(HashAlgorithmName.SHA1, Latin1.Bytes(key + WebSocketGuid));
        player.Write(Latin1.Bytes(
            $"HTTP/1.1 101 Switching Protocols\r\nSec-WebSocket-Accept: {Convert.ToBase64String(digest)}\r\n"
            + (isOpen ? "" : "Connection: Upgrade\r\nUpgrade: websocket\r\n\r\n")));
    }
}
