using RunTests.Engine.Results;
using RunTests.Engine.Suites;
using RunTests.Format;

namespace RunTests.Engine.Selection;

/// <summary>Notes what a selection met in the suite, so that a word which selects nothing is pointed out.</summary>
/// <param name="flagNames">What a keyword that starts with a dash may have been meant as.</param>
internal sealed class Matches(Suite suite, IEnumerable<string> flagNames)
{
    private const int MostWarnings = 10;

    private readonly HashSet<string> _labels = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<TestId> _instances = [];
    private bool _anyMet;
    private bool _anyChosen;

    /// <param name="labels">The test's keywords, and its features as <c>feat:NAME</c>.</param>
    public void Note(TestId test, IEnumerable<string> labels, bool chosen)
    {
        _labels.UnionWith(labels);
        if (test.Variant.Length > 0)
        {
            _instances.Add(test);
        }
        (_anyMet, _anyChosen) = (true, _anyChosen || chosen);
    }

    /// <summary>A warning for each word that selects nothing, and for each file that cannot be selected.</summary>
    /// <exception cref="UsageException">Nothing at all is selected, or a word is a mistyped flag.</exception>
    public List<string> Review(SelectionWords words)
    {
        var unseen = words.Wanted.Keywords.Where(keyword => !_labels.Contains(keyword)).ToList();
        RequireNoFlag(unseen);
        var missing = words.Ranges.Where(range => !Holds(range)).Distinct().Take(MostWarnings).ToList();

        // Looking for strays costs a listing of the folder, which a run of a few numbers does without.
        var strays = words.Ranges.Count == 0 || missing.Count > 0 ? suite.Strays().Take(MostWarnings).ToList() : [];
        if (!_anyMet)
        {
            var nothing = words.Ranges.Count > 0
                ? $"no existing test cases were specified (suite: {suite.Description})"
                : $"there are no tests in {suite.Description}";
            throw new UsageException(string.Join("; ", strays.Take(1).Prepend(nothing)));
        }
        if (!_anyChosen)
        {
            throw new UsageException(unseen.Count > 0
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

    private bool Holds(SelectionWords.Range range) =>
        range.Variant.Length > 0 ? _instances.Contains(new(range.First, range.Variant)) : range.In(suite).Any();

    /// <summary>curl has keywords such as <c>--resolve</c>, so only the suite can tell one from a flag.</summary>
    private void RequireNoFlag(List<string> unseen)
    {
        if (unseen.Find(keyword => keyword[0] == '-') is { } flag)
        {
            var nearest = Spelling.Nearest(flag.Split('=')[0], flagNames.Where(name => name.Length > 3));
            var advice = nearest is null ? "-h lists the options" : $"did you mean {nearest}?";
            throw new UsageException($"unknown option {flag}; {advice}");
        }
    }
}
