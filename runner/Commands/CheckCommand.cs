using RunTests.Engine.Execution;
using RunTests.Engine.Results;
using RunTests.Engine.Selection;
using RunTests.Engine.Suites;
using RunTests.Engine.Tables;
using RunTests.Format;
using RunTests.Format.Linting;
using RunTests.Runner.Options;
using RunTests.Servers.Hosting;

namespace RunTests.Runner.Commands;

/// <summary><c>--check</c>: reports what is wrong in the selected files, without running anything.</summary>
internal static class CheckCommand
{
    public static async Task<int> RunAsync(Settings settings)
    {
        settings.RunDisabled = true;
        var suite = EngineOptions.LocateSuite(settings);
        var tables = ExtensionTable.Create(settings);
        var plan = new Planner(EngineOptions.ForSelection(settings, suite), suite, tables, features: null).Plan();
        await using var output = StandardOutput.Open();
        var findings = plan.Tests.SelectMany(test => Inspect(test, suite, tables))
            .DistinctBy(found => (found.Path, found.Line, found.Message)).ToList();
        foreach (var line in findings.SelectMany(found => found.Render())
            .Concat(plan.Warnings.Select(text => $"Warning: {text}")))
        {
            output.WriteLine(SafeText.Of(line));
        }
        var count = findings.Count + plan.Warnings.Count;
        var (faulty, files) =
            (findings.DistinctBy(found => found.Path), plan.Tests.DistinctBy(test => test.Info.Id.Number));
        output.WriteLine($"CHECKDONE: {count} findings in {faulty.Count()} of {files.Count()} files");
        return count == 0 ? ExitCode.Success : ExitCode.Failure;
    }

    private static IEnumerable<Diagnostic> Inspect(PlannedTest planned, Suite suite, RunTables tables)
    {
        try
        {
            var file = suite.Read(planned.Info.Id.Number);
            var variables = TestVariables.Placeholders(file.Number, suite.SourceName, tables.Kinds);
            var dialect = suite.DialectOf(file);
            var worlds = file.Text.Contains("%if")
                ? Worlds(tables.Parser(file, dialect, planned.Parameters, _ => false).Outline())
                : [_ => true];
            return
            [
                .. worlds.Select(has => tables.Parser(file, dialect, planned.Parameters, has)
                .Parse(variables, ReadIncluded, TimeProvider.System, out _))
                    .SelectMany(test => test.Diagnostics.Concat(UnknownServers(test, tables.Kinds))
                    .Concat(UnknownFeatures(test, tables)))
                    .OrderBy(found => found.Line),
            ];
        }
        catch (TestFormatException error)
        {
            return [error.Diagnostic];
        }
    }

    /// <summary>
    /// With as many features and with as few as the test can run with, so that both sides of a condition are read.
    /// </summary>
    private static Func<string, bool>[] Worlds(TestCase outline)
    {
        var needs = outline.Entries("client", "features").Concat(outline.Entries("client", "server"))
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        return [name => !name.Contains('=') && !needs.Contains($"!{name}"), needs.Contains];
    }

    /// <summary>Files under a placeholder exist only during a run.</summary>
    private static byte[] ReadIncluded(string name) =>
        name.StartsWith(TestVariables.Placeholder + "/", StringComparison.Ordinal)
            ? []
            : TestFile.ReadBounded(Latin1.ToSystem(name));

    private static IEnumerable<Diagnostic> UnknownFeatures(TestCase test, RunTables tables) =>
        from section in test.FindAll("client", "features")
        from line in section.Entries
        let name = line.Text.Replace(" ", "").TrimStart('!')
        where name is [not '#', ..] && !FeatureNames.IsKnown(name) && !tables.IsKnownCondition(name)
        let nearest = Spelling.Nearest(name, FeatureNames.All)
        let hint = nearest is null ? "write one feature a line; the manual lists them" : $"did you mean {nearest}?"
        select section.Diagnose(Severity.Lint, $"unknown feature {name}, which counts as lacking", hint, line);

    private static IEnumerable<Diagnostic> UnknownServers(TestCase test, IReadOnlyList<ServerKind> kinds) =>
        from section in test.FindAll("client", "server")
        from line in section.Entries
        let name = ServerSet.SplitEntry(line.Text).Name
        where !Requirements.NeedsNoServer(name) && ServerSet.FindKind(kinds, name) is null
        let nearest = Spelling.Nearest(name, kinds.Select(kind => kind.Name))
        select section.Diagnose(
            Severity.Lint, $"unknown server {name}, so the test is always skipped",
            nearest is null ? "the manual lists the servers" : $"did you mean {nearest}?", line);
}
