using System.Globalization;
using RunTests.Engine;
using RunTests.Engine.Results;
using RunTests.Runner.Reporting;

namespace RunTests.Runner.Baselines;

/// <summary>
/// A baseline as text: sorted, with one fact on a line, so that it can be reviewed, edited and merged.
/// </summary>
internal sealed class BaselineFile
{
    private const string Signature = "runtests-baseline";
    private const string Version = "1";

    private readonly List<(string, string)> _tested = [];
    private readonly Dictionary<TestId, BaselineEntry> _tests = [];
    private List<Finding>? _misses;
    private TestId _current;
    private string? _expected;
    private bool _namedProxy;

    private BaselineFile()
    {
    }

    /// <exception cref="UsageException">The file is missing, or is not a whole baseline that we can read.</exception>
    public static Baseline Load(string path) => File.Exists(path)
        ? Parse(File.ReadAllLines(path), path)
        : throw new UsageException($"there is no baseline {path}; --save-baseline writes one");

    public static Baseline Parse(IReadOnlyList<string> lines, string path)
    {
        var statements = lines.Select((line, index) => (Text: line.Trim(), Number: index + 1))
            .Where(line => line.Text is not ([] or ['#', ..])).ToList();
        if (statements.Count == 0 || Split(statements[0].Text) is not (Signature, var version))
        {
            throw new UsageException($"{path}:1: this is not a baseline: it must begin with '{Signature} {Version}'");
        }
        if (version != Version)
        {
            throw new UsageException(
                $"{path}:1: this baseline is in format {SafeText.Of(version)}, and this runner reads format {Version}");
        }
        var file = new BaselineFile();
        foreach (var (text, number) in statements.Skip(1))
        {
            if (file.Take(text) is { } complaint)
            {
                throw new UsageException($"{path}:{number}: {SafeText.Of(complaint)}");
            }
        }

        // Lost lines would make their tests new, which cannot fail.
        return statements[^1].Text == "end"
            ? new Baseline(file._tested, file._namedProxy, file._tests)
            : throw new UsageException($"{path}:{lines.Count}: the baseline is cut short: its last line must be 'end'");
    }

    /// <summary>Replaces the file in one step, so that a run that dies leaves the old one.</summary>
    public static void Save(Baseline baseline, string path)
    {
        var target = new FileInfo(path) is { LinkTarget: not null } link
            ? link.ResolveLinkTarget(true)!.FullName
            : path;
        var temporary = $"{target}.{Environment.ProcessId}";
        try
        {
            File.WriteAllText(temporary, string.Concat(Lines(baseline).Select(line => line.TrimEnd() + "\n")));
            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    public static IEnumerable<string> Lines(Baseline baseline)
    {
        var tests = baseline.Tests.OrderBy(test => test.Key).ToLookup(test => test.Value.Misses.Count > 0);
        return
        [
            $"{Signature} {Version}",
            "# With --baseline, a run fails on any miss that is not listed here. --save-baseline updates this file.",
            .. baseline.Tested.Select(fact => $"tested {fact.Label}: {Misses.Steady(fact.Value)}"),
            .. baseline.NamedProxy ? ["needs proxy"] : Array.Empty<string>(),
            .. tests[true].SelectMany(test => Missed(test.Key, test.Value)),
            "",
            .. tests[false].Select(test => $"passed {test.Key}"),
            "end",
        ];
    }

    private static string[] Missed(TestId id, BaselineEntry entry) =>
    [
        "",
        $"missed {id}",
        $"  name {Misses.OneLine(entry.Name)}",
        .. entry.Misses.Select(miss => miss.Key())
            .OrderBy(key => key.Expected, StringComparer.Ordinal).ThenBy(key => key.Seen, StringComparer.Ordinal)
            .SelectMany(key => new[] { $"  expected {key.Expected}", $"      seen {key.Seen}" }),
    ];

    private static (string Word, string Text) Split(string line) =>
        line.IndexOfAny([' ', '\t']) is >= 0 and var gap ? (line[..gap], line[gap..].Trim()) : (line, "");

    /// <summary>Returns what is wrong with the line; null if nothing is.</summary>
    private string? Take(string line)
    {
        switch (Split(line))
        {
            case ("seen", var seen) when _expected is not null:
                _misses?.Add(new Finding(Weight.Failure, _expected, seen));
                _expected = null;
                return null;
            case var _ when _expected is not null:
                return "a 'seen' line must follow each 'expected' line";
            case ("expected", var expected) when _misses is not null:
                _expected = expected;
                return null;
            case ("name", var name) when _misses is not null:
                _tests[_current] = _tests[_current] with { Name = name };
                return null;
            case ("missed" or "passed", var test):
                return Begin(test, line.StartsWith("missed"));
            case ("tested", var fact) when fact.Split(':', 2) is [var label, var value]:
                _tested.Add((label, value.Trim()));
                return null;
            case ("needs", "proxy"):
                _namedProxy = true;
                return null;
            case ("end", ""):
                return null;
            case ("name" or "expected" or "seen", _):
                return "this line is out of place: 'missed TEST' comes first, then pairs of 'expected' and 'seen'";
            default:
                return $"a line starts with missed, name, expected, seen, passed or tested, not: {Wording.Cut(line, 60)}";
        }
    }

    private string? Begin(string test, bool missed)
    {
        var parts = test.Split(':', 2);
        if (!int.TryParse(parts[0], NumberStyles.None, null, out var number))
        {
            return $"'{test}' is not a test, such as 1041 or 1041:path=h2-h1";
        }
        (_current, _misses) = (new TestId(number, string.Concat(parts.Skip(1))), missed ? [] : null);
        return _tests.TryAdd(_current, new BaselineEntry("", _misses ?? [])) ? null : $"test {test} is listed twice";
    }
}
