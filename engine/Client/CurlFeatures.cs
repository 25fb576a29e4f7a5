using System.Text.RegularExpressions;
using RunTests.Format.Dialects;

namespace RunTests.Engine.Client;

/// <summary>Derives the features that tests ask for from what <c>curl --version</c> says.</summary>
internal static partial class CurlFeatures
{
    /// <summary>A build has these unless it turns them off, and only a build tree can tell that it did.</summary>
    private static readonly string[] s_usual =
    [
        "cookies", "DoH", "HTTP-auth", "Mime", "form-api", "netrc", "parsedate", "proxy", "shuffle-dns",
        "typecheck", "verbose-strings", "wakeup",
        "headers-api", "xattr", "large-time", "large-size", "sha512-256", "bindlocal", "basic-auth",
        "bearer-auth", "digest", "aws", "--libcurl",
        "none", "blank-env",
    ];

    private static readonly (string Feature, string[] Libraries)[] s_byLibrary =
    [
        ("h2c", ["nghttp2"]), ("c-ares", ["c-ares"]), ("hyper", ["hyper"]), ("libssh2", ["libssh2"]),
        ("libssh", ["libssh"]), ("wolfssh", ["wolfssh"]),
        ("libidn2", ["libidn2"]), ("AppleIDN", ["AppleIDN"]), ("WinIDN", ["WinIDN"]),
        ("OpenSSL", ["OpenSSL", "LibreSSL", "BoringSSL", "AWS-LC", "quictls"]), ("GnuTLS", ["GnuTLS"]),
        ("Schannel", ["Schannel", "WinSSL"]),
        ("rustls", ["rustls-ffi"]), ("wolfssl", ["wolfSSL"]), ("mbedtls", ["mbedTLS"]), ("NSS", ["NSS"]),
        ("bearssl", ["BearSSL"]), ("sectransp", ["SecureTransport"]),
    ];

    /// <summary>Each holds when any of its sources does. They are worked out in this order.</summary>
    private static readonly (string Feature, string[] Sources)[] s_derived =
    [
        ("SSL", ["SSL", "MultiSSL"]), ("large_file", ["Largefile"]), ("unix-sockets", ["UnixSockets"]),
        ("http/2", ["HTTP2"]), ("http/3", ["HTTP3"]),
        ("crypto", ["NTLM", "Kerberos", "SPNEGO"]), ("http-proxy", ["http"]), ("https-mtls", ["https"]),
        ("httptls", ["TLS-SRP"]), ("httptls-ipv6", ["TLS-SRP"]),
        ("SSLpinning", ["OpenSSL", "GnuTLS", "Schannel", "wolfssl", "mbedtls", "NSS", "sectransp"]),
    ];

    public static FeatureSet From(CurlVersion version, Dialect dialect)
    {
        var features = new FeatureSet();
        features.Add(
            [
                .. s_usual,
                .. version.Features,
                .. version.Protocols.SelectMany(name => new[] { name, $"{name}-ipv6", $"{name}-unix" }),
            ]);

        // A TLS library in parentheses is built in but not in use, so its name does not match here.
        var libraries = version.Library.Split(' ').Select(word => word.Split('/')).ToList();
        foreach (var (feature, names) in s_byLibrary)
        {
            features.Set(
                feature, libraries.Exists(library => names.Contains(library[0], StringComparer.OrdinalIgnoreCase)));
        }
        features.Add(libraries.Where(library => library.Length > 1).Select(library => $"{library[0]}-{library[1]}"));
        foreach (var (feature, sources) in s_derived)
        {
            features.Set(feature, sources.Any(features.Has));
        }

        var threaded = features.Has("AsynchDNS") && (!features.Has("c-ares") || features.Has("asyn-rr"));
        features.Set("threaded-resolver", threaded);
        features.Set("c-ares", features.Has("c-ares") && !threaded);
        features.Set(
            "TrackMemory", LogsMemory(version, dialect) && !(threaded && dialect.ThreadsDisableMemoryTracking));
        features.Set("unittest", features.Has("Debug") || !dialect.UnitTestsNeedDebug);
        features.Set("win32", Windows().IsMatch(version.Program));
        features.Set("MinGW", version.Program.Contains("-pc-mingw32"));
        features.Set("cygwin", Cygwin().IsMatch(version.Program));
        features.Set("ld_preload", Preloading().IsMatch(version.Program) && !features.Has("Debug"));
        features.Set(
            "oldlibssh",
            libraries.Exists(library => library is ["libssh", var release, ..]
                && Version.TryParse(release, out var parsed) && parsed < new Version(0, 9, 4)));
        return features;
    }

    /// <summary>Whether the program writes a memory log when <c>CURL_MEMDEBUG</c> asks for one.</summary>
    /// <remarks>That goes by the program's own release, since a suite may be written for another.</remarks>
    public static bool LogsMemory(CurlVersion version, Dialect suite)
    {
        var dialect = Version.TryParse(version.Number, out var release) ? new Dialect(release) : suite;
        return version.Features.Contains("TrackMemory")
            || (dialect.DebugTracksMemory && version.Features.Contains("Debug"));
    }

    [GeneratedRegex("win32|[Ww]indows|mingw(32|64)")]
    private static partial Regex Windows();

    [GeneratedRegex("cygwin|msys", RegexOptions.IgnoreCase)]
    private static partial Regex Cygwin();

    [GeneratedRegex("linux|bsd|solaris|sunos", RegexOptions.IgnoreCase)]
    private static partial Regex Preloading();
}
