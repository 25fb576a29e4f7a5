using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace RunTests.Servers.Tls;

/// <summary>
/// What a certificate says about its holder. The authority adds the key, the dates and the key identifiers.
/// </summary>
public sealed record CertificateProfile(X500DistinguishedName Subject, IReadOnlyList<X509Extension> Extensions)
{
    internal const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";
    internal const string ClientAuthentication = "1.3.6.1.5.5.7.3.2";

    /// <summary>Its time was already up when it was issued.</summary>
    public bool Expired { get; init; }

    /// <summary>A root that signs certificates and revocation lists.</summary>
    public static CertificateProfile Authority(string name) => new(Named(name),
    [
        X509BasicConstraintsExtension.CreateForCertificateAuthority(),
        new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign | X509KeyUsageFlags.CrlSign, critical: true),
    ]);

    /// <summary>A server known by these host names and addresses, the first of which is its common name.</summary>
    public static CertificateProfile Server(params string[] hosts)
    {
        var names = new SubjectAlternativeNameBuilder();
        foreach (var host in hosts)
        {
            if (IPAddress.TryParse(host, out var address))
            {
                names.AddIpAddress(address);
            }
            else
            {
                names.AddDnsName(host);
            }
        }
        return new(Named(hosts[0]), [names.Build(), .. Leaf(ServerAuthentication)]);
    }

    /// <summary>A client that proves who it is to a server.</summary>
    public static CertificateProfile Client(string name) => new(Named(name), Leaf(ClientAuthentication));

    private static X509Extension[] Leaf(string purpose) =>
    [
        X509BasicConstraintsExtension.CreateForEndEntity(),
        new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: false),
        new X509EnhancedKeyUsageExtension([new Oid(purpose, null)], critical: false),
    ];

    private static X500DistinguishedName Named(string commonName)
    {
        var subject = new X500DistinguishedNameBuilder();
        subject.AddCommonName(commonName);
        return subject.Build();
    }
}
