using System.Net.Sockets;

namespace RunTests.Proxy.Sockets;

/// <summary>A connection without TLS.</summary>
internal sealed class ClearSocket : RecordedSocket
{
    /// <summary>A peer that sends without a break must not keep the lock for ever.</summary>
    private const int MostReadsAtOnce = 16;

    public ClearSocket(Socket socket, WireObserver observe)
        : base(socket, observe)
    {
        socket.NoDelay = true;
        socket.Blocking = false;
        _ = PumpAsync();
    }

    protected override async ValueTask WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancelled)
    {
        while (!bytes.IsEmpty)
        {
            bytes = bytes[await Socket.SendAsync(bytes, cancelled)..];
        }
    }

    protected override void Collect()
    {
        for (var reads = 0; reads < MostReadsAtOnce && Ending == Ending.Open && Released.IsCompleted; reads++)
        {
            if (Room(1) is not { IsEmpty: false } room)
            {
                return;
            }
            var count = Socket.Receive(room, SocketFlags.None, out var error);
            if (error == SocketError.WouldBlock)
            {
                return;
            }
            if (count > 0)
            {
                Arrived(count);
            }
            else
            {
                End(error == SocketError.Success ? Ending.Closed : Ending.Reset);
            }
        }
    }

    private async Task PumpAsync()
    {
        try
        {
            while (Ending == Ending.Open)
            {
                // An empty read only waits, so bytes move under the lock and nowhere else.
                await Socket.ReceiveAsync(Memory<byte>.Empty).AsTask()
                    .ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
                await Released;
                lock (Gate)
                {
                    Collect();
                }
            }
        }
        catch (Exception error) when (IsLoss(error))
        {
            lock (Gate)
            {
                End(Ending.Reset);
            }
        }
    }
}
