using RunTests.Engine.Client;
using RunTests.Engine.Results;
using RunTests.Engine.Suites;
using RunTests.Engine.Tables;
using RunTests.Format;
using RunTests.Format.Loading;

namespace RunTests.Engine.Selection;

/// <summary>Decides which tests run, in which order, and why the others do not.</summary>
/// <param name="features">Null when nothing will run, so that no test is ruled out by what it needs.</param>
internal sealed class Planner(SelectionOptions options, Suite suite, RunTables tables, FeatureSet? features)
{
    private const int MostExecutions = 10_000_000;
    private const string NoKeyword = "disabled by missing keyword";
    private const string NoFeature = "disabled by missing feature";

    private readonly SelectionWords _words = new(options.Words);
    private readonly Exclusions _exclusions = new(
        features is null ? null : suite.ReadDisabled(), options.ExcludeFiles, name => features?.Has(name) == true);
    private readonly Matches _matches = new(suite, options.FlagNames);
    private readonly PackedList<PlannedTest> _tests = PlannedTest.List([]);
    private readonly PackedList<TestResult> _skipped = ResultList.Of([]);
    private readonly List<string> _notices = [];
    private readonly bool _hasSubject = tables.Extensions.Any(extension => extension.DefaultKeyword is not null);

    public Plan Plan() => Narrowing.Apply(Select(), options, suite);

    /// <summary>The plan before <see cref="Narrowing"/>.</summary>
    public Plan Select()
    {
        if (_words.Ranges.Count + _words.Wanted.Keywords.Count == 0)
        {
            _words.Wanted.Keywords.UnionWith(
                tables.Extensions.Select(extension => extension.DefaultKeyword).OfType<string>());
        }
        foreach (var (number, variant) in Candidates())
        {
            Consider(number, variant);
        }
        var warnings = _matches.Review(_words);

        // By default the order changes once a month, so that a failure can be repeated meanwhile.
        var seed = options.Seed ?? SelectionOptions.UsualSeed;
        if ((long)_tests.Count * options.Repeat > MostExecutions)
        {
            throw new UsageException(
                $"--repeat={options.Repeat} is over the limit of {MostExecutions} executions in one run");
        }
        var order = Enumerable.Range(0, _tests.Count * options.Repeat).ToArray();
        if (options.Shuffle)
        {
            new Random(seed).Shuffle(order);
        }
        var tests = new ListView<PlannedTest>(order.Length, index => _tests[order[index] % _tests.Count]);
        return new Plan(tests, _skipped, _notices, seed) { Warnings = warnings };
    }

    private IEnumerable<(int Number, string Variant)> Candidates() => _words.Ranges.Count == 0
        ? suite.Numbers.Select(number => (number, ""))
        : _words.Ranges.SelectMany(range => range.In(suite), (range, number) => (number, range.Variant));

    private void Consider(int number, string variant)
    {
        try
        {
            var file = suite.Read(number);
            var dialect = suite.DialectOf(file);
            foreach (var own in ParameterReader.Instances(file))
            {
                var shared = Outline(own);
                foreach (var parameters in Instances(shared, own, variant))
                {
                    var outline = parameters == own ? shared : Outline(parameters);
                    Consider(outline, parameters);
                }
            }

            TestCase Outline(Parameters parameters) =>
                tables.Parser(file, dialect, parameters, name => features?.Has(name) == true).Outline();
        }
        catch (TestFormatException error)
        {
            Consider(
                new TestCase(number, suite.PathOf(number), Format.Dialects.Dialect.Latest, [], [error.Diagnostic]),
                Parameters.None);
        }
    }

    private IEnumerable<Parameters> Instances(TestCase outline, Parameters own, string variant)
    {
        IEnumerable<Parameters> instances = [own];
        foreach (var extension in IsBroken(outline) ? [] : tables.Extensions)
        {
            instances = instances.SelectMany(instance => extension.Instances(outline, instance, variant));
        }
        return instances.Where(instance => variant.Length == 0 || instance.ToString() == variant);
    }

    private static bool IsBroken(TestCase outline) =>
        outline.Diagnostics.Any(found => found.Severity == Severity.Error);

    private Pace PaceOf(TestCase outline)
    {
        var pace = Pace.Of(outline);
        var sleep = tables.Extensions.Select(extension => extension.ExpectedWait(outline)).DefaultIfEmpty().Max();
        return pace with { Expected = sleep > pace.Expected ? sleep : pace.Expected, Sleep = sleep };
    }

    private void Consider(TestCase outline, Parameters parameters)
    {
        // A file too broken to show what it needs must fail, not vanish among the skips.
        var broken = IsBroken(outline);
        var numbered = _words.Ranges.Count > 0;
        if (!broken && !numbered && features is not null
            && !tables.Extensions.All(extension => extension.Concerns(outline)))
        {
            return;
        }
        var id = new TestId(outline.Number, parameters.ToString());
        var info = new TestInfo(id, NameOf(outline, id), [.. outline.Keywords], outline.Path);
        List<string> labels =
        [
            .. info.Keywords,
            .. outline.Entries("client", "features").Select(feature => $"feat:{feature}"),
        ];

        var unchosen = WhyNotChosen(info, labels, keywordsKnown: !broken || info.Keywords.Count > 0);
        _matches.Note(id, labels, chosen: unchosen is null);
        if (unchosen is NoKeyword or NoFeature && !numbered && (_hasSubject || suite.LayerOf(id.Number).Folder is null))
        {
            // curl's scripts count these skips. Elsewhere they are tests of some other thing, and only noise.
            return;
        }
        var reason = WhyDisabled(id) ?? unchosen ?? _exclusions.Reason(outline, labels);
        reason ??= broken ? null : WhyUnfit(outline);
        if (reason is not null)
        {
            _skipped.Add(TestResult.Skip(info, reason) with { Unchosen = unchosen is not null });
            return;
        }
        var ignored = _words.Ignored.Names(id) || labels.Exists(_words.Ignored.Keywords.Contains);
        _tests.Add(new PlannedTest(info, parameters, broken ? default : PaceOf(outline), ignored)
        {
            Numbered = numbered,
            TorturedByExtension = tables.Extensions.Any(extension => extension.Tortures(outline)),
        });
    }

    public static string NameOf(TestCase test, TestId id) => id.Variant.Length == 0
        ? test.Name
        : $"{test.Name} ({id.Variant})";

    private string? WhyDisabled(TestId id)
    {
        var listed = _exclusions.Disabled.Contains(id.Number) && suite.LayerOf(id.Number) is not NamedFile;
        if (listed && options.RunDisabled)
        {
            _notices.Add($"Warning: test{id.Number} is explicitly disabled");
        }
        return (listed && !options.RunDisabled) || _words.Excluded.Names(id)
            ? _words.Ranges.Count == 0 ? "configured as DISABLED" : "listed in DISABLED"
            : null;
    }

    private string? WhyNotChosen(TestInfo test, List<string> labels, bool keywordsKnown)
    {
        static bool IsFeature(string label) => label.StartsWith("feat:", StringComparison.OrdinalIgnoreCase);
        var wanted = _words.Wanted.Keywords;
        return _words.Excluded.Names(test.Id) ? "listed in DISABLED"
            : labels.FindLast(_words.Excluded.Keywords.Contains) is { } excluded
                ? IsFeature(excluded) ? "disabled by feature" : "disabled by keyword"
            : keywordsKnown && wanted.Count > 0 && !labels.Exists(wanted.Contains)
                ? wanted.Any(IsFeature) ? NoFeature : NoKeyword
            : null;
    }

    private string? WhyUnfit(TestCase outline) => features is null ? null
        : Requirements.MissingFeature(outline, features)
            ?? (outline.Keywords.Any() ? null : "missing the <keywords> section!")
            ?? tables.Extensions.Select(extension => extension.SkipReason(outline))
                .FirstOrDefault(reason => reason is not null)
            ?? Requirements.MissingServer(outline, features, tables.Kinds);
}
