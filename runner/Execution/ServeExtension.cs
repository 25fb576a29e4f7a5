using RunTests.Runner.Client;
using RunTests.Runner.Reporting;

namespace RunTests.Runner.Execution;

/// <summary><c>--serve</c>: leaves the command to a person, and keeps the servers up until Ctrl-C.</summary>
internal sealed class ServeExtension(TextWriter output) : ITestExtension
{
    public async Task RunClientAsync(TestRun run, Func<Task> command)
    {
        output.WriteLine($"Serving test {run.Test.Number}: {SafeText.Of(run.Test.Name)}");
        foreach (var (name, value) in run.Servers.Variables)
        {
            output.WriteLine($"  %{name} = {value}");
        }
        var changed = run.Test.Entries("client", "setenv").Select(entry => entry.Contains('=') ? ShellWords.Quote(entry) : $"-u {entry}").OrderBy(word => word[0] != '-').ToList();
        output.WriteLine($"Run this in {run.Workspace.WorkingDirectory}, and press Ctrl-C here when you are done:");
        output.WriteLine($"  {(changed.Count > 0 ? $"env {string.Join(' ', changed)} " : "")}{SafeText.Of(new CommandRunner(run, TestCommand.For(run)).ByHand)}");
        await output.FlushAsync();
        await Task.Delay(Timeout.Infinite, run.Cancelled);
    }
}
