using RunTests.Runner.Execution;
using RunTests.Runner.History;
using RunTests.Runner.Reporting;
using RunTests.Runner.Scheduling;
using RunTests.Runner.Selection;
using RunTests.Runner.Suites;
using RunTests.Runner.Updating;
using RunTests.Servers.Processes;

namespace RunTests.Runner.Cli;

/// <summary>The main job: discover, select, schedule, run, report.</summary>
internal static class RunCommand
{
    public static async Task<int> RunAsync(Settings settings)
    {
        Surroundings.RequireUsable(Descriptors.Limit);
        using var interruption = new Interruption(settings.Debugger != Client.Debugger.None);
        await using var output = StandardOutput.Open();
        using var reporters = new Reporters(settings, output);
        var suite = Suite.Locate(settings);
        Updater.RequireUsable(settings, suite);
        var extensions = ExtensionTable.Create(settings);
        if (settings.Serve is not null)
        {
            extensions = [new ServeExtension(output), .. extensions];
        }
        await using var session = await RunSession.StartAsync(settings, suite, extensions, interruption.Token);
        var plan = new Planner(settings, suite, extensions, session.Client.Features).Plan();
        var (concurrency, narrowed) = Surroundings.Fit(Concurrency.Choose(settings, session.Tools.Valgrind is not null, plan.Tests.Count), Descriptors.Limit);

        reporters.Add(new HistoryRecorder(HistoryPlace.In(session.Logs.Name), HistoryPlace.KeyOf(suite), settings.OnlyFailed));
        var state = new RunState(settings, plan, concurrency, TimeProvider.System, reporters.Handle);
        state.Start(Banner.Lines(session, plan.Seed, concurrency), new[] { session.Logs.Notice, narrowed }.OfType<string>().Concat(plan.Notices));
        await new Dispatcher(session, state, concurrency, plan.Seed).RunAsync();
        var finished = state.Finish(interruption.Code is not null);
        reporters.RequireComplete();
        return settings.Serve is not null && finished.End == RunEnd.Interrupted ? ExitCode.Success
            : interruption.Code ?? (finished.Succeeded ? ExitCode.Success : ExitCode.Failure);
    }
}
