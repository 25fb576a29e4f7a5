using System.Net.Security;
using System.Net.Sockets;

namespace RunTests.Proxy.Sockets;

/// <summary>A connection with TLS. Observers and readers see the bytes inside it.</summary>
internal sealed class SecureSocket : RecordedSocket
{
    private const int LargestRecord = 16 * 1024;

    private readonly SslStream _stream;

    private SecureSocket(Socket socket, SslStream stream, WireObserver observe)
        : base(socket, observe)
    {
        _stream = stream;
        AgreedProtocol = stream.NegotiatedApplicationProtocol.ToString();
        _ = PumpAsync();
    }

    public override string? AgreedProtocol { get; }

    /// <param name="handshake">Authenticates the stream, as a client or as a server.</param>
    public static async Task<RecordedSocket> OpenAsync(
        Socket socket, Func<SslStream, Task> handshake, WireObserver observe)
    {
        socket.NoDelay = true;
        socket.Blocking = true;
        var stream = new SslStream(new NetworkStream(socket, ownsSocket: false));
        try
        {
            await handshake(stream);
            return new SecureSocket(socket, stream, observe);
        }
        catch
        {
            await stream.DisposeAsync();
            throw;
        }
    }

    protected override ValueTask WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancelled) =>
        _stream.WriteAsync(bytes, cancelled);

    protected override Task SayGoodbyeAsync() => _stream.ShutdownAsync();

    private async Task PumpAsync()
    {
        var record = new byte[LargestRecord];
        var ending = Ending.Closed;
        try
        {
            while (Ending == Ending.Open && await _stream.ReadAsync(record) is > 0 and var count)
            {
                lock (Gate)
                {
                    if (record.AsSpan(0, count).TryCopyTo(Room(count)))
                    {
                        Arrived(count);
                    }
                }
                await Released.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            }
        }
        catch (Exception error) when (IsLoss(error) || error is System.Security.Authentication.AuthenticationException)
        {
            ending = Ending.Reset;
        }
        lock (Gate)
        {
            End(ending);
        }
    }
}
