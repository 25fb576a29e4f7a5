using RunTests.Engine.Diffing;
using RunTests.Engine.Execution;
using RunTests.Engine.Extension;
using RunTests.Engine.Results;
using RunTests.Engine.Selection;
using RunTests.Format;

namespace RunTests.Engine.Updating;

/// <summary>
/// Runs a test under <c>--update</c>. Each failed expectation is rewritten in a draft, and the draft is run in turn.
/// The file is written only once a draft has passed, so an update never leaves a test that fails.
/// </summary>
internal sealed class Updater(RunSession session, PlannedTest planned, Slot slot)
{
    private readonly HashSet<string> _rewritten = [];

    public async Task<TestResult> RunAsync(TestExecutor executor)
    {
        var first = await executor.RunAsync();
        try
        {
            return first.Verdict == Verdict.Failed ? await UpdateAsync(executor, first) : first;
        }
        catch (Exception refusal) when (refusal is UpdateRefusedException or IOException or UnauthorizedAccessException)
        {
            return first with { Warnings = [.. first.Warnings, $"not updated: {refusal.Message}"] };
        }
    }

    private async Task<TestResult> UpdateAsync(TestExecutor executor, TestResult result)
    {
        if (planned.Info.Id.Variant.Length > 0)
        {
            throw new UpdateRefusedException("the file has parameters, so its expectations also serve other instances");
        }
        if (session.Suite.LayerOf(planned.Info.Id.Number).Folder is null)
        {
            throw new UpdateRefusedException("the test is bundled");
        }
        var original = EditableFile.Load(planned.Info.Id.Number, planned.Info.Path);
        var draft = original;
        while (result.Failure is { } failure)
        {
            draft = await RewriteAsync(draft, executor.Run, failure);
            executor = new TestExecutor(session, planned, slot) { Draft = draft.Decode() };
            result = await executor.RunAsync();
        }
        if (result.Verdict == Verdict.Skipped)
        {
            throw new UpdateRefusedException($"the new expectations could not be confirmed: {result.SkipReason}");
        }
        draft.Replace(original);
        var name = Latin1.FromSystem(planned.Info.Path);
        return result with { Update = UnifiedDiff.Render(original.Bytes, draft.Bytes, name, $"{name} (updated)") };
    }

    private async Task<EditableFile> RewriteAsync(EditableFile draft, TestRun? run, Failure failure)
    {
        if (run is null || failure.Observed is not var (section, seen))
        {
            throw new UpdateRefusedException(failure.Subject == "exit"
                ? "the exit code is unexpected; add an <errorcode> section if it is meant"
                : $"the {failure.Subject} failure is not a difference from the text of a section");
        }
        if (!_rewritten.Add($"{section.Group}/{section.Name}"))
        {
            throw new UpdateRefusedException(
                $"<{section.Name}> fails again with what was seen; if part of it changes from run to run, "
                + "strip that part");
        }
        var known = draft.Decode();
        var widened = known with { Text = known.Text + VariableRestorer.Mentions };
        var variables = await TestVariables.ForAsync(
            session, widened, TestVariables.MentionsIn(widened), run.Test.Dialect, run.Workspace, run.Servers);
        var restorer = new VariableRestorer(variables, run.Servers.Variables);
        return new SectionRewriter(draft, new Expectation(run.Test, section), restorer).Rewrite(seen);
    }
}
