using RunTests.Servers.Hosting;

namespace RunTests.Servers.Tls;

/// <summary>Finds a suite's certificates. Where it has none, they are made once a run, in the scratch folder.</summary>
public static class SuiteCertificates
{
    private const string Folder = "certs";
    private const string AuthorityProfile = "*-ca.prm";

    /// <summary>The absolute path of the folder that holds <c>certs</c>: the value of <c>%CERTDIR</c>.</summary>
    /// <exception cref="ServerStartException">The certificates could not be made.</exception>
    public static Task<string> RootAsync(RunContext run) => run.SharedAsync("certificate root", async () =>
        Array.Find([run.StartDirectory, run.SourceDirectory], HasCertificates) ?? await MadeRootAsync(run));

    /// <summary>Whether the suite brings certificates of its own, so that its tests can know their bytes.</summary>
    public static bool AreProvided(RunContext run) => HasCertificates(run.StartDirectory) || HasCertificates(run.SourceDirectory);

    /// <summary>Whether the suite has neither certificates nor the profiles to make them from, as when only its data is installed.</summary>
    public static bool AreLeftOut(RunContext run) => !AreProvided(run) && !Files(run.SourceDirectory, AuthorityProfile).Any();

    /// <summary>The PEM file with the key and certificate of a server: the one named, or the default for an empty name.</summary>
    /// <exception cref="ServerStartException">There is no such file.</exception>
    public static async Task<string> ServerFileAsync(RunContext run, string name = "")
    {
        var root = await RootAsync(run);
        if (name.Length > 0)
        {
            return Existing(Path.Join(root, Folder, Format.Latin1.ToSystem(name)));
        }
        return DefaultServerFile(root) ?? DefaultServerFile(await MadeRootAsync(run))
            ?? throw new ServerStartException($"no default certificate: {Path.Join(run.SourceDirectory, Folder)} has no test-localhost.prm");
    }

    /// <summary>The PEM file of the authority that signed the suite's certificates.</summary>
    /// <exception cref="ServerStartException">There is no such file.</exception>
    public static async Task<string> AuthorityFileAsync(RunContext run)
    {
        var root = await RootAsync(run);
        return Files(root, "*-ca.cacert").FirstOrDefault() ?? Existing(Path.Join(root, Folder, "test-ca.crt"));
    }

    private static bool HasCertificates(string root) => Files(root, "*.pem").Any() || DefaultServerFile(root) is not null;

    /// <summary>Older suites keep the default certificate beside <c>certs</c>, newer ones inside it.</summary>
    private static string? DefaultServerFile(string root) =>
        Array.Find([Path.Join(root, Folder, "test-localhost.pem"), Path.Join(root, "stunnel.pem")], File.Exists);

    private static string Existing(string path) => File.Exists(path) ? path : throw new ServerStartException($"the certificate {path} does not exist");

    private static IEnumerable<string> Files(string root, string pattern) =>
        Directory.Exists(Path.Join(root, Folder)) ? Directory.EnumerateFiles(Path.Join(root, Folder), pattern).Order(StringComparer.Ordinal) : [];

    private static Task<string> MadeRootAsync(RunContext run) => run.SharedAsync("made certificates", () => Task.Run(() =>
    {
        try
        {
            var folder = Path.Join(run.ScratchDirectory, "made", Folder);
            if (Files(run.SourceDirectory, AuthorityProfile).FirstOrDefault() is { } authority)
            {
                MakeFromProfiles(folder, authority, Files(run.SourceDirectory, "*.prm").Where(file => file != authority));
            }
            else
            {
                MakeDefaults(folder);
            }
            return Path.GetDirectoryName(folder)!;
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw new ServerStartException($"cannot make the certificates: {error.Message}");
        }
    }));

    private static void MakeFromProfiles(string folder, string authorityProfile, IEnumerable<string> profiles)
    {
        using var authority = new CertificateAuthority(folder, Path.GetFileNameWithoutExtension(authorityProfile), Read(authorityProfile));
        foreach (var profile in profiles)
        {
            authority.Issue(Path.GetFileNameWithoutExtension(profile), Read(profile));
        }

        static CertificateProfile Read(string path) => OpenSslConfiguration.Parse(path, File.ReadLines(path));
    }

    private static void MakeDefaults(string folder)
    {
        using var authority = new CertificateAuthority(folder, "test-ca", CertificateProfile.Authority("runtests authority"));
        authority.Issue("test-localhost", CertificateProfile.Server("localhost", "127.0.0.1", "::1"));
        authority.Issue("test-elsewhere", CertificateProfile.Server("elsewhere.test"));
        authority.Issue("test-client-cert", CertificateProfile.Client("runtests client"));
    }
}
