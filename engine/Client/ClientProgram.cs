using RunTests.Format;
using RunTests.Format.Dialects;

namespace RunTests.Engine.Client;

/// <summary>The curl under test, and what it can do.</summary>
/// <param name="Disabled">What its build turned off.</param>
internal sealed record ClientProgram(
    string Path, CurlVersion Version, FeatureSet Features, IReadOnlyList<string> Disabled, bool LogsMemory)
{
    /// <summary>Whether it is at least of this release, and so knows that release's options.</summary>
    public bool Knows(Version release) => !System.Version.TryParse(Version.Number, out var own) || own >= release;

    /// <param name="run">Runs a command line and gives all that it printed.</param>
    public static async Task<ClientProgram> ExamineAsync(
        ClientOptions options, ToolBox tools, Dialect dialect, Func<string, Task<string>> run)
    {
        static string Word(string path) => ShellWords.Quote(Latin1.FromSystem(path));

        // The question is the first argument, since wrappers look for it there.
        Task<string> Ask(string built, string question) => run($"{ToolBox.Emulator}{Word(built)} {question}".TrimEnd());
        var program = tools.BuildOptionsProgram;
        var asking = Ask(tools.Curl, "--version");
        var askingBuild = program is null ? Task.FromResult("") : Ask(program, "");
        var printed = await asking;
        var buildOptions = await askingBuild;
        var version = CurlVersion.Parse(printed)
            ?? throw new UsageException(
                $"{tools.Curl} --version does not print a curl version: "
                + $"{Latin1.ToSystem(printed.Trim().Split('\n')[0])}");

        var features = CurlFeatures.From(version, dialect);
        var disabled = ApplyBuildOptions(features, buildOptions);
        features.Set("torture", options.Torture);
        features.Set("local-http", (options.Option("HOSTIP") ?? "127.0.0.1") == "127.0.0.1");
        features.SetWhenAsked(
            "codeset-utf8", () => OperatingSystem.IsLinux() ? HasUtf8Locale() : !OperatingSystem.IsWindows());
        features.SetWhenAsked("getrlimit", () => File.Exists("../lib/curl_config.h")
            && File.ReadAllText("../lib/curl_config.h").Contains("#define HAVE_GETRLIMIT"));
        features.SetWhenAsked("manual", () => !Ask(tools.Curl, "-M").Result.Contains("built-in manual was disabled"));
        features.SetWhenAsked("nghttpx", () => tools.Nghttpx is not null);
        features.SetWhenAsked(
            "nghttpx-h3", () => tools.Nghttpx is { } nghttpx && run($"{Word(nghttpx)} -v").Result.Contains("nghttp3/"));
        features.SetWhenAsked("badlibssh", () => features.Has("libssh") && SkipsHostKeyCheck("/etc/ssh/ssh_config"));
        return new ClientProgram(tools.Curl, version, features, disabled, CurlFeatures.LogsMemory(version, dialect));
    }

    /// <summary>
    /// Newer builds print "name: ON" or "name: OFF" for each option; older ones print the names that are off.
    /// </summary>
    internal static List<string> ApplyBuildOptions(FeatureSet features, string printed)
    {
        var disabled = new List<string>();
        foreach (var line in printed.Split(
            '\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var fields = line.Split(": ", 2);
            if (fields is [_, "ON" or "OFF"] || !line.Contains(' '))
            {
                features.Set(fields[0], fields is [_, "ON"]);
                disabled.AddRange(fields is [_, "ON"] ? [] : [fields[0]]);
            }
        }
        return disabled;
    }

    /// <summary>musl has C.UTF-8 built in; glibc keeps it in a folder.</summary>
    private static bool HasUtf8Locale() =>
        Directory.Exists("/usr/lib/locale/C.utf8") || Directory.Exists("/usr/lib/locale/C.UTF-8")
            || System.Runtime.InteropServices.RuntimeInformation.RuntimeIdentifier.Contains("musl");

    private static bool SkipsHostKeyCheck(string configuration) => File.Exists(configuration)
        && File.ReadLines(configuration).Select(line =>
            line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            .FirstOrDefault(words => words is ["StrictHostKeyChecking", "yes" or "no"]) is [_, "no"];
}
