using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using RunTests.Format;
using RunTests.Proxy.Sockets;

namespace RunTests.Proxy.Backends;

/// <summary>What all connections of one backend have in common.</summary>
/// <param name="Protocols">Tried in order, so the one that opens with anything is last.</param>
/// <param name="Certificate">Loads what to present, should a proxy begin with TLS.</param>
internal sealed record BackendHost(
    string Identity, Roster Roster, IReadOnlyList<BackendProtocol> Protocols,
    Func<Task<SslStreamCertificateContext>> Certificate);

/// <summary>
/// One connection from the target, in whichever protocol it opens with. While it is idle it lasts from test to
/// test, because closing it would race with the target's next use of it.
/// </summary>
internal sealed class BackendConnection : IDisposable
{
    private const byte TlsHandshake = 0x16;
    private const int MostLooks = 6;

    private readonly Socket _raw;
    private readonly BackendHost _host;
    private readonly WireTap _tap;
    private readonly Lock _lock = new();
    private volatile RecordedSocket? _socket;
    private volatile BackendSession? _session;
    private bool _isSecure;
    private bool _isDisposed;

    public BackendConnection(Socket socket, BackendHost host)
    {
        (_raw, _host, _tap) = (socket, host, new WireTap($"backend {host.Identity}"));
        Served = ServeAsync();
    }

    /// <summary>Completes when the connection has ended and all that came on it is recorded.</summary>
    public Task Served { get; }

    public Responder? Responder { get; private set; }

    /// <summary>It has served a test, and the proxy may be keeping it for another request.</summary>
    public bool IsPooled => Responder?.LastServed is not null && _session?.IsReusable == true;

    /// <summary>The proxy has not closed it.</summary>
    public bool IsOpen => !Served.IsCompleted && _socket?.Ending is null or Ending.Open;

    /// <summary>No part of a request lies unread. This asks the system, so the answer is never behind.</summary>
    private bool IsBetweenRequests => _session?.IsBetweenRequests ?? TakeUpIfClear()?.HasUnread != true;

    /// <summary>Whether it is between requests, or gets there at once: a health check may be under way.</summary>
    public async Task<bool> QuietsAsync()
    {
        for (var look = 0; look < MostLooks && !IsBetweenRequests; look++)
        {
            await Task.Delay(look / 2);
            await Task.Yield();
        }
        return IsBetweenRequests;
    }

    public void Dispose()
    {
        TakeUpIfClear();
        lock (_lock)
        {
            _isDisposed = true;
            ((IDisposable?)_socket ?? _raw).Dispose();
        }
    }

    private async Task ServeAsync()
    {
        try
        {
            await _raw.ReceiveAsync(Memory<byte>.Empty);
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // Whatever came before the end is still to be recorded.
        }
        using var socket = TakeUpIfClear(hasNews: true) ?? await TakeUpSecureAsync();
        if (socket is not null)
        {
            var protocol = await RecogniseAsync(socket);
            Responder = new Responder(_host.Identity, _host.Roster, _isSecure);
            _session = protocol.Open(new BackendLine(_host.Identity, socket, _tap, Responder));
            await _session.ServeAsync();
        }
    }

    /// <summary>Looks at the first byte, if it has come, and starts to read unless that begins TLS.</summary>
    private RecordedSocket? TakeUpIfClear(bool hasNews = false)
    {
        lock (_lock)
        {
            if (_socket is null && !_isSecure && !_isDisposed)
            {
                Span<byte> first = stackalloc byte[1];
                var has = _raw.Poll(0, SelectMode.SelectRead) && _raw.Receive(first, SocketFlags.Peek, out _) == 1;
                _isSecure = has && first[0] == TlsHandshake;
                _socket = !_isSecure && (has || hasNews) ? new ClearSocket(_raw, _tap.Observe) : null;
            }
            return _socket;
        }
    }

    private async Task<RecordedSocket?> TakeUpSecureAsync()
    {
        try
        {
            return _isDisposed ? null : _socket = await SecureSocket.OpenAsync(_raw, HandshakeAsync, _tap.Observe);
        }
        catch (Exception error)
            when (error is IOException or AuthenticationException or InvalidOperationException or SocketException)
        {
            _raw.Dispose();
            return null;
        }

        async Task HandshakeAsync(SslStream tls) =>
            await tls.AuthenticateAsServerAsync(new SslServerAuthenticationOptions
            {
                ServerCertificateContext = await _host.Certificate(),
                ApplicationProtocols = [.. _host.Protocols.Select(protocol => new SslApplicationProtocol(protocol.Name))],
            });
    }

    private async Task<BackendProtocol> RecogniseAsync(RecordedSocket socket)
    {
        BackendProtocol? found = null;
        await socket.ReadAsync(
            (unread, ending) =>
            {
                var start = Latin1.Text(unread[..Math.Min(unread.Length, 32)]);
                found = _host.Protocols.First(protocol =>
                    start.StartsWith(protocol.Opening)
                        || (ending == Ending.Open && protocol.Opening.StartsWith(start)));
                return (0, start.StartsWith(found.Opening));
            },
            Timeout.InfiniteTimeSpan,
            CancellationToken.None);
        return found!;
    }
}
