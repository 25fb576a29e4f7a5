using System.Formats.Asn1;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace RunTests.Servers.Tls;

/// <summary>
/// Reads a <c>.prm</c> file: the OpenSSL configuration from which a suite's build makes one certificate.
/// </summary>
internal static class OpenSslConfiguration
{
    /// <exception cref="InvalidDataException">
    /// The file asks for something that we cannot put in a certificate.
    /// </exception>
    public static CertificateProfile Parse(string path, IEnumerable<string> lines)
    {
        var settings = Settings(path, lines).ToList();
        IEnumerable<Setting> SectionNamedBy(string key) =>
            settings.Find(setting => setting.Key == key) is { } pointer
                ? settings.Where(setting => setting.Section == pointer.Value)
                : throw new InvalidDataException($"{path}: no '{key}' setting");

        try
        {
            return new(
                Subject(SectionNamedBy("distinguished_name")),
                [.. SectionNamedBy("extensions").Select(Extension).OfType<X509Extension>()]);
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException($"{path}: a name cannot be encoded: {error.Message}");
        }
    }

    private static IEnumerable<Setting> Settings(string path, IEnumerable<string> lines)
    {
        var section = "";
        foreach (var (index, text) in lines.Index())
        {
            var line = text.Split('#')[0].Trim();
            if (line is ['[', .. var name, ']'])
            {
                section = name.Trim();
            }
            else if (line.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value])
            {
                yield return new($"{path}:{index + 1}", section, key, value.Trim('"'));
            }
        }
    }

    private static X500DistinguishedName Subject(IEnumerable<Setting> fields)
    {
        // The builder encodes the last field first. Settings without the suffix are prompts, not values.
        var subject = new X500DistinguishedNameBuilder();
        foreach (var field in fields.Where(field => field.Key.EndsWith("_value", StringComparison.Ordinal)).Reverse())
        {
            subject.Add(
                AttributeId(field), field.Value,
                field.Key == "countryName_value" ? UniversalTagNumber.PrintableString : null);
        }
        return subject.Build();
    }

    private static string AttributeId(Setting field) => field.Key switch
    {
        "commonName_value" => "2.5.4.3",
        "countryName_value" => "2.5.4.6",
        "localityName_value" => "2.5.4.7",
        "stateOrProvinceName_value" => "2.5.4.8",
        "organizationName_value" => "2.5.4.10",
        "organizationalUnitName_value" => "2.5.4.11",
        _ => throw field.Unsupported(field.Key),
    };

    private static X509Extension? Extension(Setting setting)
    {
        var items = setting.Value.Split(',', StringSplitOptions.TrimEntries).ToList();
        var critical = items.Remove("critical");
        return setting.Key switch
        {
            "subjectAltName" => AlternativeNames(setting, items, critical),
            "basicConstraints" => new X509BasicConstraintsExtension(
                items.Contains("CA:true", StringComparer.OrdinalIgnoreCase), false, 0, critical),
            "keyUsage" => new X509KeyUsageExtension(
                items.Aggregate(X509KeyUsageFlags.None, (all, item) => all | Usage(setting, item)), critical),
            "extendedKeyUsage" => Purposes(setting, items, critical),

            // The authority adds these to every certificate.
            "subjectKeyIdentifier" or "authorityKeyIdentifier" => null,

            // These are addresses on the internet, which no client of ours should be tempted to fetch.
            "authorityInfoAccess" or "crlDistributionPoints" => null,
            _ => throw setting.Unsupported(setting.Key),
        };
    }

    private static X509Extension AlternativeNames(Setting setting, List<string> items, bool critical)
    {
        var names = new SubjectAlternativeNameBuilder();
        foreach (var item in items)
        {
            switch (item.Split(':', 2))
            {
                case ["DNS", { Length: > 0 } host]:
                    names.AddDnsName(host);
                    break;
                case ["IP", var text] when IPAddress.TryParse(text, out var address):
                    names.AddIpAddress(address);
                    break;

                // Raw bytes are how a suite spells a name that no encoder would accept, such as one with a NUL in it.
                case ["DER", var bytes]
                    when bytes.Split(':').All(pair => pair.Length == 2 && pair.All(char.IsAsciiHexDigit)):
                    return new X509Extension(
                        "2.5.29.17", Convert.FromHexString(bytes.Replace(":", "", StringComparison.Ordinal)), critical);
                default:
                    throw setting.Unsupported(item);
            }
        }
        return names.Build(critical);
    }

    private static X509KeyUsageFlags Usage(Setting setting, string item) =>
        Enum.TryParse<X509KeyUsageFlags>(item, ignoreCase: true, out var usage)
            ? usage
            : throw setting.Unsupported(item);

    private static X509EnhancedKeyUsageExtension Purposes(Setting setting, List<string> items, bool critical)
    {
        var purposes = new OidCollection();
        foreach (var item in items)
        {
            var id = item switch
            {
                "serverAuth" => CertificateProfile.ServerAuthentication,
                "clientAuth" => CertificateProfile.ClientAuthentication,
                _ => throw setting.Unsupported(item),
            };
            purposes.Add(new Oid(id, null));
        }
        return new(purposes, critical);
    }

    private sealed record Setting(string Location, string Section, string Key, string Value)
    {
        public InvalidDataException Unsupported(string what) =>
            new($"{Location}: cannot make a certificate with '{what}'; "
                + "let the suite's own build make its certificates");
    }
}
