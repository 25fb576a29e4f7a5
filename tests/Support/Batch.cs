using System.Text.RegularExpressions;

namespace RunTests.Tests.Support;

/// <summary>A test file, and what the console must say of it. <c>FILE</c> stands for its path.</summary>
internal sealed record Scenario(string Name, string Text, params string[] Says)
{
    /// <summary>What a passed test's line holds.</summary>
    public const string Passes = " OK (";

    public override string ToString() => Name;
}

/// <summary>Runs many scenarios as one suite, since starting the program costs more than any of them.</summary>
internal sealed partial class Batch(Scenario[] scenarios, params string[] flags)
{
    private Task<CommandResult> _run;
    private object _lock;

    /// <summary>Adds what else the run needs to its folder.</summary>
    public Action<TempFolder> Prepare { get; init; } = _ => { };

    /// <summary>
    /// Checks the lines of one scenario, and that it is listed as failed if it neither passed nor was skipped.
    /// </summary>
    public async Task AssertAsync(Scenario scenario)
    {
        var run = await LazyInitializer.EnsureInitialized(ref _run, ref _lock, RunAsync);
        var number = Array.IndexOf(scenarios, scenario) + 1;
        var lines = Array.Find(
            Heading().Split(run.Output), block => block.StartsWith($"test {number:D4}", StringComparison.Ordinal));
        Assert.That(lines, Is.Not.Null, run.ToString());
        Assert.That(
            scenario.Says.Where(text => !lines.Contains(text.Replace("FILE", $"data/test{number}"))), Is.Empty, lines);
        var fails = !scenario.Says
            .Any(text => text.Contains(Scenario.Passes) || text.Contains("SKIPPED") || text == "torture OK");
        Assert.That(run.Output.Contains($"\nFAIL {number}: "), Is.EqualTo(fails), lines);
        Assert.That(run.ExitCode, fails ? Is.EqualTo(1) : Is.AnyOf(0, 1));
    }

    private async Task<CommandResult> RunAsync()
    {
        using var folder = new TempFolder();
        SampleSuite.Write(folder, [.. scenarios.Select(scenario => scenario.Text)]);
        Prepare(folder);
        return await CommandLine.RunAsync(folder, ["-a", "-j4", "--dialect", "8.21", .. flags]);
    }

    [GeneratedRegex("^(?=test [0-9]{4}|TESTDONE)", RegexOptions.Multiline)]
    private static partial Regex Heading();
}
