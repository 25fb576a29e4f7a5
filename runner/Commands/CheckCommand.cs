using RunTests.Engine.Execution;
using RunTests.Engine.Results;
using RunTests.Engine.Selection;
using RunTests.Engine.Suites;
using RunTests.Engine.Tables;
using RunTests.Format;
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
        var tests = new Planner(EngineOptions.ForSelection(settings, suite), suite, tables, features: null).Plan().Tests;
        await using var output = StandardOutput.Open();
        var findings = tests.SelectMany(test => Inspect(test, suite, tables)).DistinctBy(found => (found.Path, found.Line, found.Message)).ToList();
        foreach (var line in findings.SelectMany(found => found.Render()))
        {
            output.WriteLine(SafeText.Of(line));
        }
        output.WriteLine($"CHECKDONE: {findings.Count} findings in {findings.DistinctBy(found => found.Path).Count()} of {tests.DistinctBy(test => test.Info.Id.Number).Count()} files");
        return findings.Count == 0 ? ExitCode.Success : ExitCode.Failure;
    }

    private static IEnumerable<Diagnostic> Inspect(PlannedTest planned, Suite suite, RunTables tables)
    {
        try
        {
            var file = suite.Read(planned.Info.Id.Number);
            var variables = TestVariables.Placeholders(file.Number, suite.SourceName, tables.Kinds);
            var dialect = suite.DialectOf(file);
            var worlds = file.Text.Contains("%if") ? Worlds(tables.Parser(file, dialect, planned.Parameters, _ => false).Outline()) : [_ => true];
            return
            [
                .. worlds.Select(has => tables.Parser(file, dialect, planned.Parameters, has).Parse(variables, ReadIncluded, TimeProvider.System, out _))
                    .SelectMany(test => test.Diagnostics.Concat(UnknownServers(test, tables.Kinds))).OrderBy(found => found.Line),
            ];
        }
        catch (TestFormatException error)
        {
            return [error.Diagnostic];
        }
    }

    /// <summary>With as many features and with as few as the test can run with, so that both sides of a condition are read.</summary>
    private static Func<string, bool>[] Worlds(TestCase outline)
    {
        var needs = outline.Entries("client", "features").Concat(outline.Entries("client", "server")).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return [feature => !needs.Contains($"!{feature}"), needs.Contains];
    }

    /// <summary>Files under a placeholder exist only during a run.</summary>
    private static byte[] ReadIncluded(string name) =>
        name.StartsWith(TestVariables.Placeholder + "/", StringComparison.Ordinal) ? [] : TestFile.ReadBounded(Latin1.ToSystem(name));

    private static IEnumerable<Diagnostic> UnknownServers(TestCase test, IReadOnlyList<ServerKind> kinds) =>
        from section in test.FindAll("client", "server")
        from line in section.Entries
        let name = ServerSet.SplitEntry(line.Text).Name
        where !Requirements.NeedsNoServer(name) && ServerSet.FindKind(kinds, name) is null
        let nearest = Spelling.Nearest(name, kinds.Select(kind => kind.Name))
        select section.Diagnose(Severity.Lint, $"unknown server {name}, so the test is always skipped", nearest is null ? "the manual lists the servers" : $"did you mean {nearest}?", line);
}
