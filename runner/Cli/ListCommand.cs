using RunTests.Runner.Execution;
using RunTests.Runner.Reporting;
using RunTests.Runner.Selection;
using RunTests.Runner.Suites;

namespace RunTests.Runner.Cli;

/// <summary><c>-l</c>: names the selected tests. It needs no curl, so features do not count.</summary>
internal static class ListCommand
{
    public static async Task<int> RunAsync(Settings settings)
    {
        var plan = new Planner(settings, Suite.Locate(settings), ExtensionTable.Create(settings), features: null).Plan();
        await using var output = StandardOutput.Open();
        foreach (var test in plan.Tests)
        {
            output.WriteLine($"test {test.Info.Id.Number:0000}...[{SafeText.Of(test.Info.Name)}]");
        }
        return ExitCode.Success;
    }
}
