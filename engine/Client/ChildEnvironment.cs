using System.Collections;
using RunTests.Format;
using RunTests.Format.Dialects;

namespace RunTests.Engine.Client;

/// <summary>The environment of the programs that tests run: the user's, less all that could change a verdict.</summary>
internal static class ChildEnvironment
{
    private const string BlankConfiguration = "blank";

    private static readonly string[] s_droppedPrefixes = ["CURL_", "SSL_CERT_", "LC_", "IPFS_", "XDG_"];

    private static readonly string[] s_keptPrefixes = ["CURL_TEST_", "CURL_SSL_BACKEND", "CURL_DIRSUFFIX", "CURL_CI"];

    private static readonly string[] s_dropped =
    [
        "LANG", "LANGUAGE", "CHARSET", "TZ", "NETRC", "SSLKEYLOGFILE", "QLOGDIR", "SSH_AUTH_SOCK",
        "POSIXLY_CORRECT", "CDPATH", "ENV", "BASH_ENV",
        "PERL_UNICODE", "PERL5OPT", "PERLIO", "VALGRIND_OPTS",
    ];

    /// <param name="home">An empty folder of the run's own.</param>
    public static Dictionary<string, string> ForRun(ClientOptions options, string home, DateTimeOffset now)
    {
        // Reading SSL_CERT_FILE costs curl allocations, and -tN must mean the same one as under runtests.pl, which
        // leaves it set.
        var kept = options.Torture ? "SSL_CERT_FILE" : null;
        var environment = Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .Select(entry => (Name: (string)entry.Key, Value: (string?)entry.Value ?? ""))
            .Where(entry => (entry.Name == kept || !IsDropped(entry.Name))
                && !(options.NoDebuginfod && entry.Name == "DEBUGINFOD_URLS"))
            .ToDictionary(entry => Latin1.FromSystem(entry.Name), entry => Latin1.FromSystem(entry.Value));

        var blank = Directory.CreateDirectory(Path.Join(home, BlankConfiguration)).FullName;
        File.WriteAllBytes(Path.Join(blank, ".curlrc"), []);
        File.WriteAllBytes(Path.Join(blank, "curlrc"), []);
        environment["HOME"] = environment["CURL_HOME"] = environment["XDG_CONFIG_HOME"] = Latin1.FromSystem(home);
        environment["LANG"] = "C.UTF-8";
        environment["COLUMNS"] = "79";
        environment["CURL_FORCETIME"] = environment["CURL_GLOBAL_INIT"] = "1";
        environment["SOURCE_DATE_EPOCH"] = now.ToUnixTimeSeconds().ToString();
        return environment;
    }

    /// <summary>
    /// Without <c>-q</c>, curl goes on to the account's real home folder unless it finds a file before that.
    /// </summary>
    public static Dictionary<string, string> WithoutCurlrc(IReadOnlyDictionary<string, string> run) =>
        new(run) { ["XDG_CONFIG_HOME"] = $"{run["XDG_CONFIG_HOME"]}/{BlankConfiguration}" };

    public static Dictionary<string, string> ForTest(
        IReadOnlyDictionary<string, string> run, TestCase test, ClientOptions options, FeatureSet features)
    {
        var environment = test.Dialect.SkipsCurlrc ? new Dictionary<string, string>(run) : WithoutCurlrc(run);
        environment["CURL_TESTNUM"] = test.Number.ToString();
        if (test.Dialect.FixedEntropy)
        {
            environment["CURL_ENTROPY"] = "12345678";
        }
        if (features.Has("codeset-utf8"))
        {
            environment["CURL_TEST_HAVE_CODESET_UTF8"] = "1";
        }
        foreach (var line in test.Find("client", "setenv")?.Lines ?? [])
        {
            Assign(environment, LineEnds.Chomp(line.Text), test.Dialect, features);
        }
        if (options.Proxy is { } proxy)
        {
            environment["http_proxy"] = environment["HTTPS_PROXY"] = Latin1.FromSystem(proxy);
        }
        return environment;
    }

    private static void Assign(
        Dictionary<string, string> environment, string line, Dialect dialect, FeatureSet features)
    {
        var parts = line.Split('=', 2);
        var name = parts[0].Trim();
        if (name is "" or ['#', ..]
            || (name == "LD_PRELOAD" && dialect.PreloadNeedsReleaseBuild && features.Has("Debug")))
        {
            return;
        }
        if (parts is [_, var value] && !(value.Length == 0 && dialect.EmptyValueUnsets))
        {
            environment[name] = value;
        }
        else
        {
            environment.Remove(name);
        }
    }

    private static bool IsDropped(string name) =>
        !s_keptPrefixes.Any(name.StartsWith)
        && (s_dropped.Contains(name) || s_droppedPrefixes.Any(name.StartsWith)
            || name.EndsWith("_proxy", StringComparison.OrdinalIgnoreCase));
}
