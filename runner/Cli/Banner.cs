using System.Runtime.InteropServices;
using RunTests.Format;
using RunTests.Runner.Execution;
using RunTests.Runner.Scheduling;

namespace RunTests.Runner.Cli;

/// <summary>The lines of "System characteristics", with the labels that readers of curl's logs look for.</summary>
internal static class Banner
{
    public static IReadOnlyList<string> Lines(RunSession session, int seed, Concurrency concurrency)
    {
        var (settings, client) = (session.Settings, session.Client);
        string?[] modes = [session.Tools.Valgrind is null ? null : "Valgrind", settings.DuplicateHandles ? "test-duphandle" : null, settings.EventBased ? "event-based" : null];
        string?[] lines =
        [
            client.Version.Program,
            client.Version.Library,
            $"Protocols: {string.Join(' ', client.Version.Protocols)}",
            $"Features: {string.Join(' ', client.Version.Features)}",
            $"Disabled: {string.Join(", ", client.Disabled)}",
            $"Host: {Environment.MachineName}",
            $"System: {Kernel()} {Environment.MachineName} {Environment.OSVersion.Version.ToString(3)} {RuntimeInformation.OSDescription} {Machine()}",
            $"OS: {(OperatingSystem.IsWindows() ? "MSWin32" : Kernel().ToLowerInvariant())}",
            $"Runner: runtests {HelpCommand.Version}",
            $"Program: {client.Path}",
            $"Suite: {session.Suite.Description}, dialect {session.Suite.Dialect}",
            $"Args: {string.Join(' ', settings.Arguments)}",
            settings.Jobs == 0 ? null : $"Jobs: {concurrency.Slots}",
            modes.Any(mode => mode is not null) ? $"Env: {string.Join(' ', modes.OfType<string>())}" : null,
            $"Seed: {seed}",
            .. settings.BuildInfo ? BuildInfo() : [],
        ];
        return [.. lines.OfType<string>().Select(Latin1.FromSystem)];
    }

    private static string Kernel() => OperatingSystem.IsWindows() ? "Windows" : OperatingSystem.IsMacOS() ? "Darwin" : OperatingSystem.IsFreeBSD() ? "FreeBSD" : "Linux";

    private static string Machine() => RuntimeInformation.OSArchitecture switch
    {
        Architecture.X64 => "x86_64",
        Architecture.Arm64 => "aarch64",
        var other => other.ToString().ToLowerInvariant(),
    };

    private static IEnumerable<string> BuildInfo()
    {
        const string path = "../buildinfo.txt";
        return File.Exists(path) ? File.ReadLines(path).Where(line => line.Length > 0 && line[0] != '#') : [$"No {path}"];
    }
}
