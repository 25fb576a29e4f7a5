using RunTests.Engine;
using RunTests.Engine.Results;
using RunTests.Runner.Options;
using RunTests.Runner.Reporting.Comparing;
using RunTests.Runner.Reporting.Html;
using RunTests.Runner.Reporting.Json;

namespace RunTests.Runner.Commands;

/// <summary>
/// <c>--compare</c>: shows JSON reports side by side. It gives no verdict, which is a baseline's job.
/// </summary>
internal static class CompareCommand
{
    public static async Task<int> RunAsync(Settings settings)
    {
        if (settings.Words.Count < 2)
        {
            throw new UsageException(
                "--compare needs two or more JSON reports: runtests --compare before.json after.json");
        }
        var others = settings.Given.Select(given => given.Flag.Name).Except(["--compare", "--html", "-s"]);
        if (others.FirstOrDefault() is { } other)
        {
            throw new UsageException($"--compare takes only -s and --html, not {other}");
        }
        Reporters.RequireOwnFiles([.. settings.Reports.Values], settings.Words);
        var comparison = new Comparison(settings.Words.ConvertAll(Read));
        if (settings.Reports.TryGetValue("--html", out var page))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(page)) ?? ".");
            await File.WriteAllTextAsync(page, HtmlComparison.Page(comparison));
        }
        await using var output = StandardOutput.Open();
        foreach (var line in ComparisonText.Lines(comparison, settings.Style.Short))
        {
            await output.WriteAsync(SafeText.Of(line) + "\n");
        }
        return ExitCode.Success;
    }

    private static StoredRun Read(string path)
    {
        try
        {
            return JsonReportReader.Read(path);
        }
        catch (Exception error) when (error is InvalidDataException or ArgumentException)
        {
            throw new UsageException(error.Message);
        }
    }
}
