using System.Net.Sockets;
using RunTests.Proxy.Client;

namespace RunTests.Proxy.Targets;

/// <summary>
/// A dying process loses its sockets before its exit is known, and a test may well accept a closed
/// connection. So a proxy must first show life, by closing an empty connection of its own accord.
/// </summary>
internal sealed class Knocker
{
    private static readonly TimeSpan s_answerTime = TimeSpan.FromSeconds(1);

    private bool _ignoresKnocks;

    public async Task<bool> IsRefusedAsync(Route route)
    {
        var answer = _ignoresKnocks ? SocketError.Success : await KnockAsync(route);

        // Some proxies reset an empty connection, so only a refusal is a sign of death.
        answer = answer is SocketError.Success or SocketError.TimedOut ? answer : await KnockAsync(route);
        _ignoresKnocks |= answer == SocketError.TimedOut;
        return answer == SocketError.ConnectionRefused;
    }

    private static async Task<SocketError> KnockAsync(Route route)
    {
        using var limit = new CancellationTokenSource(s_answerTime);
        try
        {
            using var socket = await route.DialAsync(limit.Token);
            socket.Shutdown(SocketShutdown.Send);
            await socket.ReceiveAsync(new byte[1], limit.Token);
            return SocketError.Success;
        }
        catch (SocketException error)
        {
            return error.SocketErrorCode;
        }
        catch (OperationCanceledException)
        {
            return SocketError.TimedOut;
        }
    }
}
