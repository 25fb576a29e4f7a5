using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Sockets;

namespace RunTests.Proxy.Client;

/// <summary>The client could not open a connection to the proxy. The message says why.</summary>
internal sealed class UnreachableException(string reason) : Exception(reason);

/// <summary>Where the raw client connects, and how it names the origin server there.</summary>
/// <param name="Address">The proxy's name or address.</param>
/// <param name="Host">The value of <c>Host</c>.</param>
/// <param name="Prefix">
/// What goes before a path: nothing for a reverse proxy, the scheme and host for a forward one.
/// </param>
internal sealed record Route(string Address, int Port, string Host, string Prefix, ClientProtocol Protocol)
{
    public bool IsSecure { get; init; }

    /// <summary>The authorities to trust; null for those of the system.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    /// <summary>Any certificate will do, since the runner started the proxy itself.</summary>
    public bool TrustsAll { get; init; }

    public bool IsReverse => Prefix.Length == 0;

    public string Scheme => IsSecure ? "https" : "http";

    /// <summary>The target and <c>Host</c> of a request. A target that is not a path names its own host.</summary>
    public (string Target, string Host) Aim(RequestLine request) => request.Target switch
    {
        ['/', ..] path => (Prefix + path, Host),
        var url when url.Split('/') is [_, "", var authority, ..] => (url, authority),
        var other => (other, request.Method == "CONNECT" ? other : Host),
    };

    /// <summary>Opens a connection, without TLS.</summary>
    /// <exception cref="SocketException">Nothing listens there.</exception>
    public async Task<Socket> DialAsync(CancellationToken cancelled)
    {
        var isLiteral = IPAddress.TryParse(Address, out var address);
        var socket = isLiteral
            ? new Socket(address!.AddressFamily, SocketType.Stream, ProtocolType.Tcp)
            : new Socket(SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await socket.ConnectAsync(
                isLiteral ? new IPEndPoint(address!, Port) : new DnsEndPoint(Address, Port), cancelled);
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <exception cref="UnreachableException">The connection or its handshake failed.</exception>
    public async Task<RecordedSocket> ConnectAsync(WireObserver observe, TimeSpan patience, CancellationToken cancelled)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancelled);
        limit.CancelAfter(patience);
        Socket? socket = null;
        try
        {
            socket = await DialAsync(limit.Token);
            return IsSecure
                ? await SecureSocket.OpenAsync(
                    socket, tls => tls.AuthenticateAsClientAsync(TlsOptions(), limit.Token), observe)
                : new ClearSocket(socket, observe);
        }
        catch (Exception error)
            when (error is SocketException or IOException or AuthenticationException or OperationCanceledException)
        {
            socket?.Dispose();
            cancelled.ThrowIfCancellationRequested();
            throw new UnreachableException(
                limit.IsCancellationRequested ? "it timed out" : error.GetBaseException().Message);
        }
    }

    private SslClientAuthenticationOptions TlsOptions()
    {
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = Address,
            ApplicationProtocols = [new(Protocol.Name)],
            RemoteCertificateValidationCallback = (_, _, _, errors) => TrustsAll || errors == SslPolicyErrors.None,
        };
        if (Authorities is not null || TrustsAll)
        {
            options.CertificateChainPolicy = new()
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
                DisableCertificateDownloads = true,
            };
            options.CertificateChainPolicy.CustomTrustStore.AddRange(Authorities ?? []);
        }
        return options;
    }
}
