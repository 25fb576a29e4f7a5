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

    private readonly SelectionWords _words = new(options.Words);
    private readonly Exclusions _exclusions = new(features is null ? null : suite.ReadDisabled(), options.ExcludeFiles, name => features?.Has(name) == true);
    private readonly HashSet<string> _keywordsSeen = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<PlannedTest> _tests = [];
    private readonly List<TestResult> _skipped = [];
    private readonly List<string> _notices = [];
    private readonly HashSet<TestId> _considered = [];
    private bool _anyChosen;

    public Plan Plan() => Narrowing.Apply(Select(), options, suite);

    /// <summary>The plan before <see cref="Narrowing"/>.</summary>
    public Plan Select()
    {
        if (_words.Ranges.Count + _words.Wanted.Keywords.Count == 0)
        {
            _words.Wanted.Keywords.UnionWith(tables.Extensions.Select(extension => extension.DefaultKeyword).OfType<string>());
        }
        foreach (var (number, variant) in Candidates())
        {
            Consider(number, variant);
        }
        RequireAMatch();

        // By default the order changes once a month, so that a failure can be repeated meanwhile.
        var seed = options.Seed ?? ((DateTime.UtcNow.Year * 100) + DateTime.UtcNow.Month);
        if ((long)_tests.Count * options.Repeat > MostExecutions)
        {
            throw new UsageException($"--repeat={options.Repeat} is over the limit of {MostExecutions} executions in one run");
        }
        var tests = Enumerable.Repeat(_tests, options.Repeat).SelectMany(round => round).ToArray();
        if (options.Shuffle)
        {
            new Random(seed).Shuffle(tests);
        }
        return new Plan(tests, _skipped, _notices, seed);
    }

    private IEnumerable<(int Number, string Variant)> Candidates()
    {
        const int probedAtMost = 200;
        return _words.Ranges.Count == 0
            ? suite.Numbers.Select(number => (number, ""))
            : from range in _words.Ranges
              from number in range.Last - range.First < probedAtMost
                  ? Enumerable.Range(range.First, range.Last - range.First + 1).Where(suite.Contains)
                  : suite.Numbers.Where(number => number >= range.First && number <= range.Last)
              select (number, range.Variant);
    }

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
            Consider(new TestCase(number, suite.PathOf(number), Format.Dialects.Dialect.Latest, [], [error.Diagnostic]), Parameters.None);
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

    private static bool IsBroken(TestCase outline) => outline.Diagnostics.Any(found => found.Severity == Severity.Error);

    private Pace PaceOf(TestCase outline)
    {
        var pace = Pace.Of(outline);
        var waits = tables.Extensions.Select(extension => extension.ExpectedWait(outline));
        return pace with { Expected = waits.Append(pace.Expected).Max() };
    }

    private void Consider(TestCase outline, Parameters parameters)
    {
        // A file too broken to show what it needs must fail, not vanish among the skips.
        var broken = IsBroken(outline);
        var numbered = _words.Ranges.Count > 0;
        if (!broken && !numbered && features is not null && !tables.Extensions.All(extension => extension.Concerns(outline)))
        {
            return;
        }
        var id = new TestId(outline.Number, parameters.ToString());
        var info = new TestInfo(id, NameOf(outline, id), [.. outline.Keywords.Select(string.Intern)], outline.Path);
        List<string> labels = [.. info.Keywords, .. outline.Entries("client", "features").Select(feature => $"feat:{feature}")];
        _keywordsSeen.UnionWith(labels);
        _considered.Add(id);

        var unchosen = WhyNotChosen(info, labels, keywordsKnown: !broken || info.Keywords.Count > 0);
        _anyChosen |= unchosen is null;
        if ((WhyDisabled(id) ?? unchosen ?? _exclusions.Reason(outline, labels) ?? (broken ? null : WhyUnfit(outline))) is { } reason)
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

    public static string NameOf(TestCase test, TestId id) => id.Variant.Length == 0 ? test.Name : $"{test.Name} ({id.Variant})";

    private string? WhyDisabled(TestId id)
    {
        var listed = _exclusions.Disabled.Contains(id.Number);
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
            : labels.FindLast(_words.Excluded.Keywords.Contains) is { } excluded ? IsFeature(excluded) ? "disabled by feature" : "disabled by keyword"
            : keywordsKnown && wanted.Count > 0 && !labels.Exists(wanted.Contains) ? wanted.Any(IsFeature) ? "disabled by missing feature" : "disabled by missing keyword"
            : null;
    }

    private string? WhyUnfit(TestCase outline) => features is null ? null
        : Requirements.MissingFeature(outline, features)
            ?? (outline.Keywords.Any() ? null : "missing the <keywords> section!")
            ?? tables.Extensions.Select(extension => extension.SkipReason(outline)).FirstOrDefault(reason => reason is not null)
            ?? Requirements.MissingServer(outline, features, tables.Kinds);

    private void RequireAMatch()
    {
        // curl has keywords such as --resolve, so only the suite can tell one from a mistyped flag.
        var unseen = _words.Wanted.Keywords.Where(keyword => !_keywordsSeen.Contains(keyword)).ToList();
        if (unseen.Find(keyword => keyword[0] == '-') is { } flag)
        {
            var nearest = Spelling.Nearest(flag.Split('=')[0], options.FlagNames.Where(name => name.Length > 3));
            throw new UsageException($"unknown option {flag}; {(nearest is null ? "-h lists the options" : $"did you mean {nearest}?")}");
        }
        if (_tests.Count + _skipped.Count == 0)
        {
            throw new UsageException(_words.Ranges.Count > 0 ? $"no existing test cases were specified (suite: {suite.Description})" : $"there are no tests in {suite.Description}");
        }
        if (!_anyChosen)
        {
            throw new UsageException(unseen.Count > 0 ? $"nothing matched these keywords: {string.Join(' ', unseen)}" : "the selection matches no test");
        }
        _notices.AddRange(unseen.Select(keyword => $"Warning: nothing matched the keyword {keyword}"));
        var missing = _words.Wanted.Tests.Where(test => test.Variant.Length == 0 ? !suite.Contains(test.Number) : !_considered.Contains(test));
        _notices.AddRange(missing.Order().Take(10).Select(test => $"Warning: there is no test {test}"));
    }
}
