using RunTests.Engine;
using RunTests.Engine.Results;
using RunTests.Runner.Options;
using RunTests.Runner.Reporting.Json;

namespace RunTests.Runner.Commands;

/// <summary>
/// <c>--merge</c>: plays the JSON reports of the parts of a split to the console and the reports, as one run.
/// </summary>
internal static class MergeCommand
{
    public static async Task<int> RunAsync(Settings settings)
    {
        if (settings.Words.Count == 0)
        {
            throw new UsageException("--merge needs the JSON reports of the parts: runtests --merge part-*.json");
        }
        var events = ReportMerger.Merge(settings.Words, settings.Minimum ?? 0);
        var namesProxy = events is [RunStarted started, ..]
            && started.Subject.Any(fact => fact.Label is "Target" or "Proxy");
        var gate = BaselineFlags.Open(settings, namesProxy, selects: false);
        if (gate is not null)
        {
            events = ReportMerger.Merge(settings.Words, settings.Minimum ?? 0, gate.Judge);
        }
        await using var output = StandardOutput.Open();
        using var reporters = new Reporters(settings, output) { Gate = gate };
        events.ForEach(reporters.Handle);
        reporters.RequireComplete();
        return reporters.Finished!.Succeeded ? ExitCode.Success : ExitCode.Failure;
    }
}
