using RunTests.Engine;
using RunTests.Engine.Results;
using RunTests.Runner.Baselines;
using RunTests.Runner.Options;
using RunTests.Runner.Reporting;
using RunTests.Runner.Reporting.Ci;
using RunTests.Runner.Reporting.Plain;
using RunTests.Runner.Reporting.Terminal;
using Spectre.Console;

namespace RunTests.Runner.Commands;

/// <summary>All the reporters that the command line and the surroundings ask for, as one.</summary>
internal sealed class Reporters : IReporter, IDisposable
{
    private readonly List<IReporter> _all;
    private RunStarted? _started;

    /// <summary>
    /// Empties the report files at once: a bad path is found before the run, and no stale report outlives a run that
    /// dies.
    /// </summary>
    public Reporters(Settings settings, TextWriter output)
    {
        var asked = ReportTable.Rows.Where(report => settings.Reports.ContainsKey(report.Name))
            .Select(report => (Path: settings.Reports[report.Name], report.Create)).ToList();
        RequireOwnFiles([.. asked.Select(format => format.Path)], [settings.Baseline, settings.SaveBaseline]);
        _all = [.. asked.Select(format => new ReportFile(format.Path, format.Create))];
        var style = settings.Style with { GitHub = Environment.GetEnvironmentVariable("GITHUB_ACTIONS") == "true" };
        _all.Add(IsColourTerminal() && !settings.Interactive
            ? new TerminalDisplay(output, style, WindowSize, TimeProvider.System)
            : new PlainConsole(output, style));
        if (style.GitHub)
        {
            var workspace = Environment.GetEnvironmentVariable("GITHUB_WORKSPACE");
            _all.Add(new GitHubAnnotations(output, string.IsNullOrEmpty(workspace) ? "." : workspace));
        }
    }

    /// <summary>The baselines of this run, if it has any.</summary>
    public BaselineGate? Gate { get; set; }

    /// <summary>The end of the run as it was reported.</summary>
    public RunFinished? Finished { get; private set; }

    /// <summary>
    /// A report empties its file, so that must be neither another report nor something that the run reads.
    /// </summary>
    public static void RequireOwnFiles(IReadOnlyList<string> reports, IEnumerable<string?> inputs)
    {
        var read = inputs.OfType<string>().Where(path => path != "").Select(Path.GetFullPath);
        if (reports.Contains("") || reports.Select(Path.GetFullPath).Except(read).Count() < reports.Count)
        {
            throw new UsageException("each report needs a file of its own");
        }
    }

    public void Add(IReporter reporter) => _all.Add(reporter);

    public void Handle(RunEvent runEvent)
    {
        _started ??= runEvent as RunStarted;
        if (runEvent is RunFinished run)
        {
            runEvent = Finished = Gate?.Conclude(_started?.Subject ?? [], run) ?? run;
        }
        _all.ForEach(reporter => reporter.Handle(runEvent));
    }

    /// <summary>A run whose report was lost must not look like a success.</summary>
    public void RequireComplete()
    {
        if (_all.OfType<ReportFile>().Select(file => file.Error)
            .FirstOrDefault(error => error is not null) is { } error)
        {
            throw new IOException(error);
        }
    }

    public void Dispose() => _all.ForEach(reporter => (reporter as IDisposable)?.Dispose());

    // On Windows, asking Spectre also switches the console to escape sequences.
    private static bool IsColourTerminal() =>
        !Console.IsOutputRedirected
        && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
        && (OperatingSystem.IsWindows()
            ? AnsiConsole.Profile.Capabilities.Ansi
            : Environment.GetEnvironmentVariable("TERM") is not (null or "" or "dumb"));

    /// <summary>A pseudo-terminal that no window is attached to has a size of zero.</summary>
    private static Size WindowSize() =>
        Console.WindowWidth > 0 ? new Size(Console.WindowWidth, Console.WindowHeight) : new Size(80, 24);
}
