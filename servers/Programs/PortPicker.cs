using System.Net;
using System.Net.Sockets;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Programs;

/// <summary>
/// Chooses ports for programs, which cannot be handed a bound socket. They come from below the range
/// that systems assign by themselves, so no mock or client takes one before its program binds it.
/// </summary>
internal sealed class PortPicker
{
    private const int Lowest = 15000;
    private const int Highest = 29999;
    private const int Remembered = 4096;

    // A port looks free until its program has bound it, so the latest ones are not given again.
    private readonly Queue<int> _given = new();

    /// <summary>The port for a variable: the one that the user fixed, or else a free one.</summary>
    public static async Task<int> PickAsync(RunContext run, string variable)
    {
        var asked = run.PortFor(variable);
        if (asked != 0)
        {
            return IsFree(asked) ? asked : throw new ServerStartException($"port {asked} for %{variable} is in use");
        }
        return (await run.SharedAsync("program ports", () => Task.FromResult(new PortPicker()))).Pick();
    }

    /// <summary>Whether both TCP and UDP are to be had, as HTTP/3 needs.</summary>
    public static bool IsFree(int port) => CanBind(port, SocketType.Stream) && CanBind(port, SocketType.Dgram);

    public static async Task<bool> AcceptsAsync(int port, CancellationToken giveUp)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        var connect = socket.ConnectAsync(IPAddress.Loopback, port, giveUp).AsTask();
        await connect.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return connect.IsCompletedSuccessfully;
    }

    private static bool CanBind(int port, SocketType type)
    {
        try
        {
            // With TCP named, the runtime lets the port be reused while its old connections linger, as servers do.
            using var socket = new Socket(
                AddressFamily.InterNetwork, type, type == SocketType.Stream ? ProtocolType.Tcp : ProtocolType.Udp);
            socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
            return true;
        }
        catch (SocketException error)
        {
            return error.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied
                ? false
                : throw new ServerStartException($"cannot look for a free port: {error.Message}");
        }
    }

    private int Pick()
    {
        for (var tries = 0; tries < Highest - Lowest; tries++)
        {
            var port = Random.Shared.Next(Lowest, Highest + 1);
            if (Claim(port) && IsFree(port))
            {
                return port;
            }
        }
        throw new ServerStartException($"no free port between {Lowest} and {Highest}");
    }

    private bool Claim(int port)
    {
        lock (_given)
        {
            if (_given.Contains(port))
            {
                return false;
            }
            _given.Enqueue(port);
            return _given.Count <= Remembered || _given.TryDequeue(out _);
        }
    }
}
