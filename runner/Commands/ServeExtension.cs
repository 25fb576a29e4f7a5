using RunTests.Engine.Client;
using RunTests.Engine.Commands;
using RunTests.Engine.Extension;
using RunTests.Engine.Results;

namespace RunTests.Runner.Commands;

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
        var raw = run.Test.Find("client", "raw");
        var task = raw is null
            ? $"Run this in {run.Workspace.WorkingDirectory}"
            : "Play this script with a client of your own";
        output.WriteLine($"{task}, and press Ctrl-C here when you are done:");
        foreach (var line in raw?.Entries.Select(step => step.Text) ?? [ByHand(run)])
        {
            output.WriteLine($"  {SafeText.Of(line)}");
        }
        await output.FlushAsync();
        await Task.Delay(Timeout.Infinite, run.Cancelled);
    }

    private static string ByHand(TestRun run)
    {
        var changed = run.Test.Entries("client", "setenv")
            .Select(entry => entry.Contains('=') ? ShellWords.Quote(entry) : $"-u {entry}")
            .OrderBy(word => word[0] != '-').ToList();
        var environment = changed.Count > 0 ? $"env {string.Join(' ', changed)} " : "";
        return environment + new CommandRunner(run, TestCommand.For(run)).ByHand;
    }
}
