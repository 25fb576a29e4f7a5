using RunTests.Engine.Extension;
using RunTests.Format;
using RunTests.Format.Fixtures;
using RunTests.Servers.Fixtures;
using RunTests.Servers.Fixtures.Handlers;
using RunTests.Servers.Programs;

namespace RunTests.Engine.Fixtures;

/// <summary>
/// Follows a test's <c>&lt;control&gt;</c>. Steps before the first wait come before the command, the others beside it.
/// </summary>
internal sealed class Controller(TestRun run, Section section)
{
    private ResponseHolds.Hold? _hold;

    /// <exception cref="TestFormatException">
    /// A step could not be taken, so the test did not show what it set out to.
    /// </exception>
    public async Task RunBesideAsync(Func<Task> command)
    {
        var steps = ControlStep.In(section);
        steps.FindAll(step => !step.Waits).ForEach(step => Fixture(step));
        using var hold = _hold = await OpenHoldAsync(steps.Find(step => step.Verb == ControlVerb.HoldResponse));
        await TakeAsync(steps.TakeWhile(step => !step.Waits), run.Cancelled);

        using var commandEnded = new CancellationTokenSource();
        var beside = TakeAndReleaseAsync(steps.SkipWhile(step => !step.Waits), commandEnded.Token);
        try
        {
            await command();
        }
        finally
        {
            await commandEnded.CancelAsync();
            await beside.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        await beside;
    }

    private async Task<ResponseHolds.Hold?> OpenHoldAsync(ControlStep? step)
    {
        if (step is null)
        {
            return null;
        }
        return run.Servers.Find(HandlerHost.KindName) is not null
            && run.Servers.Find(SiteFolder.KindName) is SiteFolder folder
            ? (await HandlerHost.OfAsync(run.Context)).Holds.Open(folder.Name)
            : throw section.Error(
                "none of the test's servers has a response to hold", "name one that serves /curltest/tweak", step.Line);
    }

    private async Task TakeAndReleaseAsync(IEnumerable<ControlStep> steps, CancellationToken commandEnded)
    {
        using (_hold)
        {
            await TakeAsync(steps, commandEnded);
        }
    }

    private async Task TakeAsync(IEnumerable<ControlStep> steps, CancellationToken commandEnded)
    {
        foreach (var step in steps)
        {
            try
            {
                await TakeAsync(step, commandEnded);
                run.Exchange.Wire.Note("control", step.Line.Text);
            }
            catch (OperationCanceledException) when (!run.Cancelled.IsCancellationRequested)
            {
                var hint = step.Verb == ControlVerb.HoldResponse
                    ? "request /curltest/tweak?id=%HOLDID"
                    : "the command must outlast every wait";
                throw section.Error(
                    $"the command ended, with code {run.ExitCode}, while this step was waiting", hint, step.Line);
            }
        }
    }

    private Task TakeAsync(ControlStep step, CancellationToken commandEnded) => step.Verb switch
    {
        ControlVerb.HoldResponse => _hold!.NextAsync(commandEnded),
        ControlVerb.WaitForFile => WaitForFileAsync(run.Workspace.Resolve(step.Subject), commandEnded),
        ControlVerb.WaitForTime => Task.Delay(Quantities.Duration(step.Subject)!.Value, commandEnded),
        ControlVerb.Reload => Fixture(step).Disturb().ReloadAsync(),
        ControlVerb.Stop => Fixture(step).Disturb().StopAsync(),
        _ => Fixture(step).Disturb().RestartAsync(),
    };

    private static async Task WaitForFileAsync(string path, CancellationToken commandEnded)
    {
        await Polling.UntilAsync(() => new FileInfo(path) is { Exists: true, Length: > 0 }, commandEnded);
        commandEnded.ThrowIfCancellationRequested();
    }

    private ProgramServer Fixture(ControlStep step)
    {
        var known = FixtureKinds.Programs.Contains(step.Subject);
        return known && run.Servers.Find(step.Subject) is ProgramServer { IsPrivate: true } server ? server
            : known
                ? throw section.Error(
                    $"the test has no {step.Subject} of its own",
                    $"write '{step.Subject} {FixtureKinds.Private}' first in <server>", step.Line)
            : throw section.Error(
                $"{step.Subject} is not a fixture", $"the fixtures are {string.Join(", ", FixtureKinds.Programs)}",
                step.Line);
    }
}
