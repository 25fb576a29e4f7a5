using System.Diagnostics;
using System.Text;

namespace RunTests.Tests.Support;

internal sealed record CommandResult(int ExitCode, string Output, string Error)
{
    public override string ToString() => $"exit {ExitCode}\n{Output}{Error}";
}

/// <summary>Runs the real program. <c>RUNTESTS_BINARY</c> names another build of it, such as the native one.</summary>
internal static class CommandLine
{
    public static string Program { get; } = Environment.GetEnvironmentVariable("RUNTESTS_BINARY")
        ?? Path.Join(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "runtests.exe" : "runtests");

    /// <summary>The root of the checkout.</summary>
    public static string Repository { get; } = FindRepository();

    /// <summary>Runs in a folder. Its <c>data</c> subfolder is the suite, or else the bundled one is.</summary>
    public static Task<CommandResult> RunAsync(TempFolder folder, params string[] arguments) =>
        FinishAsync(Process.Start(Describe(folder, arguments)));

    public static ProcessStartInfo Describe(TempFolder folder, params string[] arguments)
    {
        var start = new ProcessStartInfo(Program, arguments)
        {
            WorkingDirectory = folder.Path,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.Latin1,
        };
        start.Environment.Remove("srcdir");
        start.Environment.Remove("GITHUB_ACTIONS");
        return start;
    }

    public static async Task<CommandResult> FinishAsync(Process started)
    {
        using var process = started;
        try
        {
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await Task.WhenAll(output, error, process.WaitForExitAsync()).WaitAsync(TimeSpan.FromMinutes(5));
            return new CommandResult(process.ExitCode, await output, await error);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    private static string FindRepository()
    {
        var folder = AppContext.BaseDirectory;
        while (!File.Exists(Path.Join(folder, "RunTests.sln")))
        {
            folder = Path.GetDirectoryName(folder);
        }
        return folder;
    }
}
