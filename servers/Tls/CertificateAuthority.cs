using System.Numerics;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Tls;

/// <summary>
/// A throwaway certificate authority that writes itself, and all that it issues, into one folder.
/// Keys are P-256: they take a millisecond to make, and the least work in a handshake.
/// </summary>
public sealed class CertificateAuthority : IDisposable
{
    private readonly ECDsa _key = NewKey();
    private readonly string _folder;
    private readonly X509Certificate2 _certificate;

    // Backdated, so that a client whose clock is a little behind still accepts it.
    private readonly DateTimeOffset _validFrom = DateTimeOffset.UtcNow.AddDays(-1);

    /// <summary>
    /// Makes the root and writes <c>NAME.crt</c>, <c>.cacert</c> and <c>.der</c>. Its key is never written.
    /// </summary>
    public CertificateAuthority(string folder, string name, CertificateProfile profile)
    {
        _folder = Directory.CreateDirectory(folder).FullName;
        var request = Request(profile, _key);
        _certificate = request.Create(profile.Subject, Signer, _validFrom, ValidUntil, NewSerialNumber());
        CertificateFile = Write($"{name}.crt", _certificate.ExportCertificatePem());
        Write($"{name}.cacert", _certificate.ExportCertificatePem());
        Write($"{name}.der", _certificate.RawData);
    }

    /// <summary>The root in PEM form, which is what a client must trust.</summary>
    public string CertificateFile { get; }

    private DateTimeOffset ValidUntil => _validFrom.AddDays(300);

    private X509SignatureGenerator Signer => X509SignatureGenerator.CreateForECDsa(_key);

    private X509AuthorityKeyIdentifierExtension KeyIdentifier =>
        X509AuthorityKeyIdentifierExtension.CreateFromCertificate(
            _certificate, includeKeyIdentifier: true, includeIssuerAndSerial: false);

    /// <summary>
    /// Issues a certificate and writes <c>NAME.crt</c>, <c>.der</c>, <c>.key</c>, <c>.pem</c> (key and certificate),
    /// <c>.pub.der</c>, <c>.pub.pem</c>, and <c>.crl</c>, a list that revokes it. Not safe for concurrent calls.
    /// </summary>
    public IssuedCertificate Issue(string name, CertificateProfile profile)
    {
        using var holderKey = NewKey();
        var request = Request(profile, holderKey);
        request.CertificateExtensions.Add(KeyIdentifier);
        var until = profile.Expired ? _validFrom.AddMinutes(1) : ValidUntil;
        using var issued = request.Create(_certificate.SubjectName, Signer, _validFrom, until, NewSerialNumber());
        string certificatePem = issued.ExportCertificatePem(), keyPem = holderKey.ExportPkcs8PrivateKeyPem();
        var publicKey = request.PublicKey.ExportSubjectPublicKeyInfo();

        Write($"{name}.der", issued.RawData);
        Write($"{name}.pub.der", publicKey);
        Write($"{name}.pub.pem", PemEncoding.WriteString("PUBLIC KEY", publicKey));
        Write($"{name}.crl", PemEncoding.WriteString("X509 CRL", ListRevoking(issued)));
        return new(
            Write($"{name}.crt", certificatePem),
            Write($"{name}.key", keyPem),
            Write($"{name}.pem", $"{keyPem}\n{certificatePem}"));
    }

    public void Dispose()
    {
        _certificate.Dispose();
        _key.Dispose();
    }

    private static ECDsa NewKey()
    {
        const int notSupportedOnWindows = unchecked((int)0x80090029);
        try
        {
            return ECDsa.Create(ECCurve.NamedCurves.nistP256);
        }
        catch (Exception error) when (error is PlatformNotSupportedException || error.HResult == notSupportedOnWindows)
        {
            throw new ServerUnavailableException("this machine cannot make the P-256 keys for TLS");
        }
    }

    private static byte[] NewSerialNumber() => [1, .. RandomNumberGenerator.GetBytes(8)];

    private static CertificateRequest Request(CertificateProfile profile, ECDsa holderKey)
    {
        var request = new CertificateRequest(profile.Subject, holderKey, HashAlgorithmName.SHA256);
        foreach (var extension in profile.Extensions)
        {
            request.CertificateExtensions.Add(extension);
        }
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return request;
    }

    private byte[] ListRevoking(X509Certificate2 revoked)
    {
        var list = new CertificateRevocationListBuilder();
        list.AddEntry(revoked, _validFrom);
        return list.Build(
            _certificate.SubjectName, Signer, BigInteger.One, ValidUntil, HashAlgorithmName.SHA256,
            KeyIdentifier, _validFrom);
    }

    private string Write(string fileName, string pem) => Write(fileName, Latin1.Bytes(pem + "\n"));

    private string Write(string fileName, byte[] content)
    {
        var path = Path.Join(_folder, fileName);
        File.WriteAllBytes(path, content);
        return path;
    }
}

/// <summary>The PEM files of an issued certificate: itself, its private key, and both in one.</summary>
public sealed record IssuedCertificate(string CertificateFile, string KeyFile, string CombinedFile);
