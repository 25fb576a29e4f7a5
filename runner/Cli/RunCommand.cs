using RunTests.Runner.Execution;
using RunTests.Runner.Reporting;
using RunTests.Runner.Scheduling;
using RunTests.Runner.Selection;
using RunTests.Runner.Suites;

namespace RunTests.Runner.Cli;

/// <summary>The main job: discover, select, schedule, run, report.</summary>
internal static class RunCommand
{
    public static async Task<int> RunAsync(Settings settings)
    {
        using var interruption = new Interruption(settings.Debugger != Client.Debugger.None);
        await using var output = StandardOutput.Open();
        var suite = Suite.Locate(settings);
        var extensions = ExtensionTable.Create(settings);
        if (settings.Serve is not null)
        {
            extensions = [new ServeExtension(output), .. extensions];
        }
        await using var session = await RunSession.StartAsync(settings, suite, extensions, interruption.Token);
        var plan = new Planner(settings, suite, extensions, session.Client.Features).Plan();
        var concurrency = Concurrency.Choose(settings, session.Tools.Valgrind is not null, plan.Tests.Count);

        IReporter[] reporters = [new PlainConsole(output, settings.Style)];
        var state = new RunState(settings, plan, concurrency, TimeProvider.System, runEvent =>
        {
            Array.ForEach(reporters, reporter => reporter.Handle(runEvent));
            output.Flush();
        });
        state.Start(Banner.Lines(session, plan.Seed, concurrency), session.Logs.Notice is { } moved ? [moved, .. plan.Notices] : plan.Notices);
        await new Dispatcher(session, state, concurrency, plan.Seed).RunAsync();
        var finished = state.Finish(interruption.Code is not null);
        return settings.Serve is not null && finished.End == RunEnd.Interrupted ? ExitCode.Success
            : interruption.Code ?? (finished.Succeeded ? ExitCode.Success : ExitCode.Failure);
    }
}
