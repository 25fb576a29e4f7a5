using System.Runtime.InteropServices;
using RunTests.Engine.Execution;
using RunTests.Engine.Results;
using RunTests.Engine.Scheduling;
using RunTests.Engine.Selection;
using RunTests.Format;
using RunTests.Format.Dialects;
using RunTests.Runner.Options;

namespace RunTests.Runner.Commands;

/// <summary>The lines of "System characteristics", with the labels that readers of curl's logs look for.</summary>
internal static class Banner
{
    /// <summary>What is being tested.</summary>
    public static async Task<IReadOnlyList<(string Label, string Value)>> SubjectAsync(RunSession session, Plan plan)
    {
        List<(string Label, string Value)> subject =
        [
            ("Program", $"{Latin1.FromSystem(session.Client.Path)} {session.Client.Version.Full}"),
            ("Suite", Latin1.FromSystem(session.Suite.Description)),
        ];
        if (session.ClientOptions.Proxy is { } proxy)
        {
            subject.Add(("Proxy", Latin1.FromSystem(proxy)));
        }
        if (session.Suite.Dialect.IsNewerThanKnown)
        {
            var newest = $"{Dialect.Latest}, the newest release that this runner knows";
            subject.Add(("Dialect", $"the files of curl {session.Suite.Dialect} are read as those of {newest}"));
        }
        var planned = new ListView<TestInfo>(plan.Tests.Count, index => plan.Tests[index].Info);
        foreach (var extension in session.Tables.Extensions)
        {
            subject.AddRange(await extension.DescribeAsync(session.Context, planned));
        }
        return subject;
    }

    public static IReadOnlyList<string> Lines(
        Settings settings, RunSession session, IEnumerable<(string Label, string Value)> subject,
        int seed, Concurrency concurrency, int minimum)
    {
        var client = session.Client;
        string?[] modes =
        [
            session.Tools.Valgrind is null ? null : "Valgrind",
            settings.DuplicateHandles ? "test-duphandle" : null,
            settings.EventBased ? "event-based" : null,
        ];
        string?[] lines =
        [
            client.Version.Program,
            client.Version.Library,
            $"Protocols: {string.Join(' ', client.Version.Protocols)}",
            $"Features: {string.Join(' ', client.Version.Features)}",
            $"Disabled: {string.Join(", ", client.Disabled)}",
            $"Host: {Environment.MachineName}",
            $"System: {Kernel()} {Environment.MachineName} {Environment.OSVersion.Version.ToString(3)} "
            + $"{RuntimeInformation.OSDescription} {Machine()}",
            $"OS: {(OperatingSystem.IsWindows() ? "MSWin32" : Kernel().ToLowerInvariant())}",
            $"Runner: runtests {HelpCommand.Version}",
            $"Program: {client.Path}",
            $"Suite: {session.Suite.Description}, dialect {session.Suite.Dialect}",
            .. subject.Where(pair => pair.Label is not ("Program" or "Suite"))
                .Select(pair => $"{pair.Label}: {Latin1.ToSystem(pair.Value)}"),
            $"Args: {string.Join(' ', settings.Arguments)}",
            settings.Jobs == 0 ? null : $"Jobs: {concurrency.Slots}",
            modes.Any(mode => mode is not null) ? $"Env: {string.Join(' ', modes.OfType<string>())}" : null,
            $"Seed: {seed}",
            minimum > 0 ? $"Min tests: {minimum}" : null,
            .. settings.BuildInfo ? BuildInfo() : [],
        ];
        return [.. lines.OfType<string>().Select(Latin1.FromSystem)];
    }

    private static string Kernel() => OperatingSystem.IsWindows() ? "Windows"
        : OperatingSystem.IsMacOS() ? "Darwin"
        : OperatingSystem.IsFreeBSD() ? "FreeBSD"
        : "Linux";

    private static string Machine() => RuntimeInformation.OSArchitecture switch
    {
        Architecture.X64 => "x86_64",
        Architecture.Arm64 => "aarch64",
        var other => other.ToString().ToLowerInvariant(),
    };

    private static IEnumerable<string> BuildInfo()
    {
        const string path = "../buildinfo.txt";
        return File.Exists(path)
            ? File.ReadLines(path).Where(line => line.Length > 0 && line[0] != '#')
            : [$"No {path}"];
    }
}
