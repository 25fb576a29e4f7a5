using RunTests.Engine;
using RunTests.Engine.Client;
using RunTests.Engine.Execution;
using RunTests.Engine.Extension;
using RunTests.Engine.Results;
using RunTests.Engine.Scheduling;
using RunTests.Engine.Selection;
using RunTests.Engine.Suites;
using RunTests.Runner.History;
using RunTests.Runner.Options;
using RunTests.Servers.Processes;

namespace RunTests.Runner.Commands;

/// <summary>The main job: discover, select, schedule, run, report.</summary>
internal static class RunCommand
{
    public static async Task<int> RunAsync(Settings settings)
    {
        Surroundings.RequireUsable(Descriptors.Limit);
        using var interruption = new Interruption(settings.Debugger != Debugger.None);
        await using var output = StandardOutput.Open();
        using var reporters = new Reporters(settings, output);
        var suite = EngineOptions.LocateSuite(settings);
        RequireUpdatable(settings, suite);
        TestedFlags.Resume(settings, suite);
        reporters.Gate = BaselineFlags.Open(settings, TestedFlags.NameProxy(settings), settings.Selects);
        ITestExtension?[] outermost = [settings.Serve is null ? null : new ServeExtension(output), reporters.Gate];
        var tables = ExtensionTable.Create(settings, [.. outermost.OfType<ITestExtension>()]);
        await using var session = await RunSession.StartAsync(
            EngineOptions.ForExecution(settings, suite), EngineOptions.ForClient(settings), suite,
            tables, interruption.Token);

        var selection = EngineOptions.ForSelection(settings, suite);
        var plan = new Planner(selection, suite, tables, session.Client.Features).Select();
        var subject = await Banner.SubjectAsync(session, plan);
        plan = Narrowing.Apply(
            plan with { Warnings = [.. plan.Warnings, .. session.Tools.MissingFolders] }, selection, suite);
        RequireTorturable(settings, plan, session.Client);
        var schedule = EngineOptions.ForSchedule(settings);
        var wanted = Concurrency.Choose(
            schedule, session.Tools.Valgrind is not null, plan.Tests.Count, plan.Tests.Count(test => test.Pace.Sleeps));
        var (concurrency, narrowed) = Surroundings.Fit(wanted, Descriptors.Limit);
        reporters.Add(new HistoryRecorder(
            HistoryPlace.In(session.Logs.Name), HistoryPlace.KeyOf(suite), settings.OnlyFailed,
            TestedFlags.Of(settings)));

        var state = new RunState(schedule, plan, concurrency, TimeProvider.System, reporters.Handle);
        string?[] notices = [session.Logs.Notice, narrowed, .. settings.Notices, .. plan.Notices];
        state.Start(
            Banner.Lines(settings, session, subject, plan.Seed, concurrency, state.Minimum), subject,
            notices.OfType<string>());
        await new Dispatcher(session, schedule, plan, state, concurrency).RunAsync();
        var finished = state.Finish(
            interruption.Code is not null, [.. tables.Extensions.SelectMany(extension => extension.ClosingNotes())]);
        reporters.RequireComplete();
        return settings.Serve is not null && finished.End == RunEnd.Interrupted ? ExitCode.Success
            : interruption.Code ?? (reporters.Finished!.Succeeded ? ExitCode.Success : ExitCode.Failure);
    }

    private static void RequireUpdatable(Settings settings, Suite suite)
    {
        if (settings.Update && (suite.Folder is null || settings.Torture || settings.Interactive))
        {
            throw new UsageException(suite.Folder is null
                ? "--update cannot rewrite the bundled suite; name a folder with -o TESTDIR="
                : "--update needs a plain run, without -t, -g or --serve");
        }
    }

    private static void RequireTorturable(Settings settings, Plan plan, ClientProgram client)
    {
        if (settings.Torture && !client.LogsMemory && plan.Tests.Any(test => !test.TorturedByExtension))
        {
            throw new UsageException(
                $"cannot run torture tests: {client.Path} does not track its memory; build curl with --enable-debug");
        }
    }
}
