using RunTests.Engine.Suites;
using RunTests.Servers.Processes;

namespace RunTests.Engine.Client;

/// <summary>
/// Finds the programs that tests run: in a curl build's folders, or else in PATH. Paths count from the start folder.
/// </summary>
internal sealed class ToolBox(ClientOptions options, Suite suite)
{
    private static readonly string s_extension = OperatingSystem.IsWindows() ? ".exe" : "";

    private static readonly string[] s_folderOptions = ["LIBDIR", "UNITDIR", "TUNITDIR", "SRVDIR", "srcdir"];

    public string Curl { get; } = FindCurl(options, suite);

    public string? Perl { get; } = Given(options, "perl") ?? InPath("perl");

    /// <summary>
    /// Null if tests do not run under valgrind. The bundled suite is not about the system's curl, so it needs <c>-c</c>
    /// for that.
    /// </summary>
    public string? Valgrind { get; } = options.NoValgrind || (suite.Folder is null && options.Option("CURL") is null)
        ? null
        : Given(options, "valgrind") ?? InPath("valgrind");

    public string? Nghttpx { get; } =
            (options.Option("NGHTTPX") ?? Environment.GetEnvironmentVariable("NGHTTPX")) is { Length: > 0 } named
        ? named
        : InPath("nghttpx", "/usr/sbin", "/usr/local/sbin");

    /// <summary>The program of a curl build that lists the build's options.</summary>
    public string? BuildOptionsProgram => Given(options, "CURLINFO") ?? Array.Find(
        [
            Path.Join(Path.GetDirectoryName(Curl), "curlinfo" + s_extension),
            Path.Join("../src", Environment.GetEnvironmentVariable("CURL_DIRSUFFIX"), "curlinfo" + s_extension),
            Built("SRVDIR", "./server", "disabled"),
        ],
        File.Exists);

    /// <summary>
    /// What runs programs that were built for another system, with a space after it; normally nothing.
    /// </summary>
    public static string Emulator =>
        Environment.GetEnvironmentVariable("CURL_TEST_EXE_RUNNER") is { Length: > 0 } runner
        ? $"{Format.Latin1.FromSystem(runner)} "
        : "";

    /// <summary>
    /// A warning for each folder that <c>-o</c> names and that is not there, since its tests become skips.
    /// </summary>
    public IEnumerable<string> MissingFolders =>
        from name in s_folderOptions
        let folder = options.Option(name)
        where folder is not null && !Directory.Exists(folder)
        select Format.Latin1.FromSystem($"-o {name} names {folder}, which does not exist");

    public string LibraryTestFolder => Folder("LIBDIR", "./libtest");

    /// <summary><c>%LIBTESTS</c>.</summary>
    public string LibraryTestBundle => Built("LIBDIR", "./libtest", "libtests");

    /// <summary><c>%RESOLVE</c>.</summary>
    public string Resolver => Emulator + (Built("SRVDIR", "./server", "servers") is var bundle && File.Exists(bundle)
        ? $"{bundle} resolve"
        : Built("SRVDIR", "./server", "resolve"));

    /// <summary>
    /// The start of the command line for a <c>&lt;tool&gt;</c>, be it a program of its own or part of a bundle; null if
    /// it is not built.
    /// </summary>
    public string[]? Tool(string name)
    {
        var (option, folder, bundle) = name.StartsWith("tool", StringComparison.Ordinal)
            ? ("TUNITDIR", "./tunit", "tunits")
            : name.StartsWith("unit", StringComparison.Ordinal) ? ("UNITDIR", "./unit", "units")
            : ("LIBDIR", "./libtest", "libtests");
        return Built(option, folder, bundle) is var bundled && File.Exists(bundled) ? [bundled, name]
            : Built(option, folder, name) is var single && File.Exists(single) ? [single]
            : null;
    }

    public static string? InPath(string name, params string[] alsoIn)
    {
        string[] folders =
        [
            .. (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries),
            .. alsoIn,
        ];
        return ProgramSearch.Find(name, folders, Directory.GetCurrentDirectory());
    }

    /// <summary>
    /// An autotools build puts a shell script where the program should be. A debugger needs libtool to get past it.
    /// </summary>
    public static bool IsLibtoolWrapper(string path)
    {
        if (!File.Exists("../libtool") || !File.Exists(path))
        {
            return false;
        }
        using var file = File.OpenRead(path);
        return file.ReadByte() == '#' && file.ReadByte() == '!';
    }

    private static string? Find(string named) => named.Contains('/') || named.Contains(Path.DirectorySeparatorChar)
        ? File.Exists(named) ? named : null
        : InPath(named);

    /// <summary>The program that <c>-o</c> names; null if it names none.</summary>
    private static string? Given(ClientOptions options, string name) => options.Option(name) is { } named
        ? Find(named)
            ?? (File.Exists(named) ? $"./{named}" : throw new UsageException(
                $"-o {name} names {named}, which does not exist"))
        : null;

    private static string FindCurl(ClientOptions options, Suite suite)
    {
        if (options.Option("CURL") is { } named)
        {
            return Find(named) ?? throw new UsageException($"the program to test, {named}, does not exist");
        }
        var built = Path.Join("../src", Environment.GetEnvironmentVariable("CURL_DIRSUFFIX"), "curl" + s_extension);
        if (File.Exists(built))
        {
            return built;
        }

        // In a build that failed, testing the system's curl instead would pass what was never run.
        var inBuildTree = suite.Folder is not null
            && (File.Exists("../lib/curl_config.h") || File.Exists("../src/tool_main.c"));
        return inBuildTree ? throw new UsageException($"{built} is not built; build it, or name another curl with -c")
            : InPath("curl") ?? throw new UsageException("there is no curl in PATH; install it, or name one with -c");
    }

    private string Folder(string option, string usual) =>
        options.Option(option) ?? Path.Join(usual, Environment.GetEnvironmentVariable("CURL_DIRSUFFIX"));

    /// <summary>With slashes on every system, since a shell would take backslashes out.</summary>
    private string Built(string option, string usual, string name) =>
        Path.Join(Folder(option, usual), name + s_extension).Replace(Path.DirectorySeparatorChar, '/');
}
