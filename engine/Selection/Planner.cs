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
    private const int MostWarnings = 10;
    private const string NoKeyword = "disabled by missing keyword";
    private const string NoFeature = "disabled by missing feature";

    private readonly SelectionWords _words = new(options.Words);
    private readonly Exclusions _exclusions = new(
        features is null ? null : suite.ReadDisabled(), options.ExcludeFiles, name => features?.Has(name) == true);
    private readonly HashSet<string> _keywordsSeen = new(StringComparer.OrdinalIgnoreCase);
    private readonly PackedList<PlannedTest> _tests = PlannedTest.List([]);
    private readonly PackedList<TestResult> _skipped = ResultList.Of([]);
    private readonly List<string> _notices = [];
    private readonly HashSet<TestId> _considered = [];
    private readonly bool _hasSubject = tables.Extensions.Any(extension => extension.DefaultKeyword is not null);
    private bool _anyConsidered;
    private bool _anyChosen;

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
        var warnings = RequireAMatch();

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
        var waits = tables.Extensions.Select(extension => extension.ExpectedWait(outline)).ToList();
        return pace with
        {
            Expected = waits.Append(pace.Expected).Max(),
            Sleeps = waits.Exists(wait => wait.TotalSeconds >= 1),
        };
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
        _keywordsSeen.UnionWith(labels);
        if (numbered && id.Variant.Length > 0)
        {
            _considered.Add(id);
        }

        var unchosen = WhyNotChosen(info, labels, keywordsKnown: !broken || info.Keywords.Count > 0);
        _anyChosen |= unchosen is null;
        _anyConsidered = true;
        if (unchosen is NoKeyword or NoFeature && !numbered && (_hasSubject || suite.LayerOf(id.Number).Folder is null))
        {
            // curl's scripts count these skips. Elsewhere they are tests of some other thing, and only noise.
            return;
        }
        if ((WhyDisabled(id) ?? unchosen ?? _exclusions.Reason(outline, labels) ?? (broken ? null : WhyUnfit(outline)))
            is { } reason)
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

    /// <summary>
    /// Gives a warning for each word that selects nothing, and for each file that cannot be selected.
    /// </summary>
    private List<string> RequireAMatch()
    {
        // curl has keywords such as --resolve, so only the suite can tell one from a mistyped flag.
        var unseen = _words.Wanted.Keywords.Where(keyword => !_keywordsSeen.Contains(keyword)).ToList();
        if (unseen.Find(keyword => keyword[0] == '-') is { } flag)
        {
            var nearest = Spelling.Nearest(flag.Split('=')[0], options.FlagNames.Where(name => name.Length > 3));
            throw new UsageException(
                $"unknown option {flag}; {(nearest is null ? "-h lists the options" : $"did you mean {nearest}?")}");
        }
        var missing = _words.Ranges
            .Where(range =>
                    range.Variant.Length > 0 ? !_considered.Contains(new(range.First, range.Variant)) : !range.In(suite)
            .Any())
            .Distinct().Take(MostWarnings).ToList();
        List<string> strays = _words.Ranges.Count == 0 || missing.Count > 0
            ? [.. suite.Strays().Take(MostWarnings)]
            : [];
        if (!_anyConsidered)
        {
            var nothing = _words.Ranges.Count > 0
                ? $"no existing test cases were specified (suite: {suite.Description})"
                : $"there are no tests in {suite.Description}";
            throw new UsageException(string.Join("; ", strays.Take(1).Prepend(nothing)));
        }
        if (!_anyChosen)
        {
            throw new UsageException(
                unseen.Count > 0
                    ? $"nothing matched these keywords: {string.Join(' ', unseen)}"
                    : "the selection matches no test");
        }
        return
        [
            .. unseen.Select(keyword => $"nothing matched the keyword {keyword}"),
            .. missing.Select(range => $"there is no test {range}"),
            .. strays.Select(Latin1.FromSystem),
        ];
    }
}
