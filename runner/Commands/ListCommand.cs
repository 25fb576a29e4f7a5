using RunTests.Engine.Results;
using RunTests.Engine.Selection;
using RunTests.Runner.Options;

namespace RunTests.Runner.Commands;

/// <summary><c>-l</c>: names the selected tests. It needs no curl, so features do not count.</summary>
internal static class ListCommand
{
    public static async Task<int> RunAsync(Settings settings)
    {
        var suite = EngineOptions.LocateSuite(settings);
        var plan = new Planner(
                EngineOptions.ForSelection(settings, suite), suite, ExtensionTable.Create(settings), features: null)
            .Plan();
        await using var output = StandardOutput.Open();
        foreach (var test in plan.Tests)
        {
            output.WriteLine($"test {test.Info.Id.Number:0000}...[{SafeText.Of(test.Info.Name)}]");
        }
        foreach (var warning in plan.Warnings)
        {
            await Console.Error.WriteLineAsync($"Warning: {SafeText.Of(warning)}");
        }
        return settings.Strict && plan.Warnings.Count > 0 ? ExitCode.Failure : ExitCode.Success;
    }
}
