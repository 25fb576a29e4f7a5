using RunTests.Format;
using RunTests.Runner.Cli;
using RunTests.Runner.Client;
using RunTests.Runner.Execution;
using RunTests.Runner.Reporting;
using RunTests.Runner.Scheduling;
using RunTests.Runner.Suites;
using RunTests.Runner.Verification;
using RunTests.Servers.Hosting;

namespace RunTests.Runner.Selection;

/// <summary>Decides which tests run, in which order, and why the others do not.</summary>
/// <param name="features">Null when nothing will run, so that no test is ruled out by what it needs.</param>
internal sealed class Planner(Settings settings, Suite suite, IReadOnlyList<ITestExtension> extensions, FeatureSet? features)
{
    private const int MostExecutions = 10_000_000;

    private readonly SelectionWords _words = new(settings.Serve is { } served ? [.. settings.Words.DefaultIfEmpty($"{served}")] : settings.Words);
    private readonly IReadOnlyList<ServerKind> _kinds = ExtensionTable.Servers(extensions);
    private readonly Exclusions _exclusions = new(features is null ? null : suite.ReadDisabled(), settings.ExcludeFiles, name => features?.Has(name) == true);
    private readonly HashSet<string> _keywordsSeen = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<PlannedTest> _tests = [];
    private readonly List<TestResult> _skipped = [];
    private readonly List<string> _notices = [.. settings.Notices];
    private readonly HashSet<TestId> _unchosen = [];
    private readonly HashSet<TestId> _considered = [];
    private bool _anyChosen;

    public Plan Plan()
    {
        if (_words.Ranges.Count + _words.Wanted.Keywords.Count == 0)
        {
            _words.Wanted.Keywords.UnionWith(extensions.Select(extension => extension.DefaultKeyword).OfType<string>());
        }
        foreach (var (number, variant) in Candidates())
        {
            Consider(number, variant);
        }
        RequireAMatch();

        // By default the order changes once a month, so that a failure can be repeated meanwhile.
        var seed = settings.Seed ?? ((DateTime.UtcNow.Year * 100) + DateTime.UtcNow.Month);
        if ((long)_tests.Count * settings.Repeat > MostExecutions)
        {
            throw new UsageException($"--repeat={settings.Repeat} is over the limit of {MostExecutions} executions in one run");
        }
        var tests = Enumerable.Repeat(_tests, settings.Repeat).SelectMany(round => round).ToArray();
        if (settings.Shuffle)
        {
            new Random(seed).Shuffle(tests);
        }
        return Narrowing.Apply(new Plan(tests, _skipped, _notices, seed), _unchosen, settings, suite);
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
            foreach (var parameters in Parameters.Of(file).Where(instance => variant.Length == 0 || instance.ToString() == variant))
            {
                var outline = new TestParser(file, dialect, CheckTable.Sections, parameters, name => features?.Has(name) == true).Outline();
                Consider(outline, parameters, Pace.Of(outline));
            }
        }
        catch (TestFormatException error)
        {
            Consider(new TestCase(number, suite.PathOf(number), Format.Dialects.Dialect.Latest, [], [error.Diagnostic]), Parameters.None, default);
        }
    }

    private void Consider(TestCase outline, Parameters parameters, Pace pace)
    {
        var id = new TestId(outline.Number, parameters.ToString());
        var info = new TestInfo(id, NameOf(outline, id), [.. outline.Keywords.Select(string.Intern)], outline.Path);
        List<string> labels = [.. info.Keywords, .. outline.Entries("client", "features").Select(feature => $"feat:{feature}")];
        _keywordsSeen.UnionWith(labels);
        _considered.Add(id);

        // A file too broken to show what it needs must fail, not vanish among the skips.
        var broken = outline.Diagnostics.Any(found => found.Severity == Severity.Error);
        var unchosen = WhyNotChosen(info, labels, keywordsKnown: !broken || info.Keywords.Count > 0);
        _anyChosen |= unchosen is null;
        if (unchosen is not null)
        {
            _unchosen.Add(id);
        }
        if ((WhyDisabled(id) ?? unchosen ?? _exclusions.Reason(outline, labels) ?? (broken ? null : WhyUnfit(outline))) is { } reason)
        {
            _skipped.Add(TestResult.Skip(info, reason));
            return;
        }
        _tests.Add(new PlannedTest(info, parameters, pace, _words.Ignored.Names(id) || labels.Exists(_words.Ignored.Keywords.Contains)));
    }

    public static string NameOf(TestCase test, TestId id) => id.Variant.Length == 0 ? test.Name : $"{test.Name} ({id.Variant})";

    private string? WhyDisabled(TestId id)
    {
        var listed = _exclusions.Disabled.Contains(id.Number);
        if (listed && settings.RunDisabled)
        {
            _notices.Add($"Warning: test{id.Number} is explicitly disabled");
        }
        return (listed && !settings.RunDisabled) || _words.Excluded.Names(id)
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
            ?? extensions.Select(extension => extension.SkipReason(outline)).FirstOrDefault(reason => reason is not null)
            ?? Requirements.MissingServer(outline, features, _kinds);

    private void RequireAMatch()
    {
        // curl has keywords such as --resolve, so only the suite can tell one from a mistyped flag.
        var unseen = _words.Wanted.Keywords.Where(keyword => !_keywordsSeen.Contains(keyword)).ToList();
        if (unseen.Find(keyword => keyword[0] == '-') is { } flag)
        {
            var nearest = Spelling.Nearest(flag.Split('=')[0], FlagTable.Rows.SelectMany(row => row.Names).Where(name => name.Length > 3));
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
