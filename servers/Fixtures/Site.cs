using RunTests.Servers.Hosting;
using RunTests.Servers.Programs;
using RunTests.Servers.Tls;

namespace RunTests.Servers.Fixtures;

/// <summary>
/// What all fixtures of a run serve: one document root, and domains with certificates from the run's own authority.
/// </summary>
internal sealed class Site
{
    // Names under .localhost are loopback by definition, and curl resolves them itself.
    private const string Suffix = ".runtests.localhost";

    private readonly Dictionary<string, string> _variables = [];
    private int _folders;

    private Site(RunContext run)
    {
        Root = _variables["SITEROOT"] = ScratchFolders.Create(run, "site");
        using var authority = new CertificateAuthority(
            Path.Join(run.ScratchDirectory, "authority"), "root", CertificateProfile.Authority("runtests fixtures"));
        _variables["CAFILE"] = authority.CertificateFile;
        _variables["CLIENTCERT"] = authority.Issue("client", CertificateProfile.Client("tester")).CombinedFile;
        Add("DOMAIN1", "one", name => CertificateProfile.Server(name, "localhost", "127.0.0.1"));
        Add("DOMAIN2", "two", name => CertificateProfile.Server(name));
        Add("EXPIREDDOMAIN", "expired", name => CertificateProfile.Server(name) with { Expired = true });
        Add("WRONGDOMAIN", "wrong", _ => CertificateProfile.Server($"other{Suffix}"));
        Add("MTLSDOMAIN", "mtls", name => CertificateProfile.Server(name));

        void Add(string variable, string host, Func<string, CertificateProfile> profile)
        {
            _variables[variable] = host + Suffix;
            _variables[$"{variable}PEM"] = authority.Issue(host, profile(host + Suffix)).CombinedFile;
        }
    }

    /// <summary>Those of <see cref="Variables"/> that tests get.</summary>
    public static string[] PublicNames { get; } =
        ["CAFILE", "CLIENTCERT", "DOMAIN1", "DOMAIN2", "EXPIREDDOMAIN", "WRONGDOMAIN", "MTLSDOMAIN"];

    public string Root { get; }

    /// <summary>
    /// For profiles. Beside each domain, as <c>%DOMAIN1PEM</c>, is the file with its key and certificate.
    /// </summary>
    public IReadOnlyDictionary<string, string> Variables => _variables;

    public static Task<Site> OfAsync(RunContext run) =>
        run.SharedAsync("fixture site", () => Task.Run(() => new Site(run)));

    /// <summary>A name that no other execution of a test has.</summary>
    public string NewFolderName() => $"t{Interlocked.Increment(ref _folders)}";
}
