namespace RunTests.Format.Linting;

/// <summary>The features that some build of curl has. Any other name in a condition is most likely a slip.</summary>
public static class FeatureNames
{
    private const string Protocols = """
        dict file ftp ftps gopher gophers http https imap imaps ipfs ipns ldap ldaps mqtt mqtts pop3 pop3s rtmp rtmps
        rtsp scp sftp smb smbs smtp smtps telnet tftp ws wss
        """;

    private const string Reported = """
        alt-svc AppleSecTrust asyn-rr AsynchDNS brotli CAcert Debug ECH gsasl GSS-API HSTS HTTP2 HTTP3 HTTPS-proxy
        HTTPSRR IDN IPv6 Kerberos Largefile libz MultiSSL NTLM NTLM_WB PSL SPNEGO SSL SSLS-EXPORT SSPI threadsafe
        TLS-SRP TrackMemory Unicode UnixSockets zstd
        """;

    private const string Libraries = """
        AppleIDN bearssl c-ares GnuTLS h2c hyper libidn2 libssh libssh2 mbedtls NSS oldlibssh OpenSSL rustls Schannel
        sectransp WinIDN wolfssh wolfssl
        """;

    private const string BuildOptions = """
        --libcurl aws basic-auth bearer-auth bindlocal cert-status cookies digest DoH form-api headers-api HTTP-auth
        httpsig large-size large-time Mime negotiate-auth netrc override-dns parsedate proxy resolv-threaded
        sha512-256 shuffle-dns ssl-sessions typecheck verbose-strings wakeup win32-ca-search-safe win32-ca-searchpath
        xattr
        """;

    private const string Derived = """
        badlibssh blank-env codeset-utf8 crypto cygwin getrlimit http-proxy http/2 http/3 https-mtls httptls
        large_file ld_preload local-http manual MinGW nghttpx nghttpx-h3 none sshkeyalgo SSLpinning
        threaded-resolver torture unittest unix-sockets win32
        """;

    public static IReadOnlySet<string> All { get; } = new HashSet<string>(
        $"{Protocols} {Reported} {Libraries} {BuildOptions} {Derived}"
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
        StringComparer.OrdinalIgnoreCase);

    /// <summary>Also true of a library with its version, and of a protocol with its transport.</summary>
    public static bool IsKnown(string name) =>
        All.Contains(name)
        || (name.LastIndexOf('-') is var dash and > 0 && name[(dash + 1)..] switch
        {
            "ipv6" or "unix" => All.Contains(name[..dash]),
            var version => version is [>= '0' and <= '9', ..] && version.Contains('.'),
        });
}
