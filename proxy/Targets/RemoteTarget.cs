using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using RunTests.Engine;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Targets;

/// <summary>Where a proxy is that someone else started, and where it expects the backends.</summary>
/// <param name="Ports">Empty for a forward proxy, which each request tells where to go.</param>
/// <param name="Authorities">Null to trust those of the system.</param>
internal sealed record RemoteTarget(
    Uri Url, IReadOnlyList<int> Ports, IPAddress Address, X509Certificate2Collection? Authorities)
{
    /// <summary>Null if the command line names none.</summary>
    /// <exception cref="UsageException">A flag makes no sense.</exception>
    public static RemoteTarget? Read(TargetOptions options)
    {
        if (options.Url is null)
        {
            return (options.BackendPorts ?? options.BackendAddress ?? options.AuthorityFile) is null
                ? null
                : throw new UsageException("--backend-ports, --backend-address and --target-ca go with --target-url");
        }
        if (!Uri.TryCreate(options.Url, UriKind.Absolute, out var url)
            || url is not { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "", Fragment: "" })
        {
            throw new UsageException(
                $"--target-url takes a scheme, a host and a port, as in http://127.0.0.1:8080, and not {options.Url}");
        }
        return IPAddress.TryParse(options.BackendAddress ?? "127.0.0.1", out var address)
            ? new(url, ReadPorts(options.BackendPorts), address, ReadAuthorities(options.AuthorityFile))
            : throw new UsageException(
                $"--backend-address takes an IP address of this machine, and not {options.BackendAddress}");
    }

    private static List<int> ReadPorts(string? list)
    {
        var ports = list?.Split(',').Select(word => ushort.TryParse(word, out var port) ? (int)port : 0).ToList() ?? [];
        return ports.Contains(0) || ports.Count > BackendTraffic.Backends || ports.Distinct().Count() < ports.Count
            ? throw new UsageException(
                $"--backend-ports takes up to {BackendTraffic.Backends} different ports, as in 9001,9002,9003, "
                + $"and not {list}")
            : ports;
    }

    private static X509Certificate2Collection? ReadAuthorities(string? path)
    {
        if (path is null)
        {
            return null;
        }
        try
        {
            var authorities = new X509Certificate2Collection();
            authorities.ImportFromPemFile(path);
            return authorities.Count > 0
                ? authorities
                : throw new UsageException($"--target-ca: {path} holds no PEM certificate");
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"--target-ca: cannot read {path}: {error.Message}");
        }
    }
}
