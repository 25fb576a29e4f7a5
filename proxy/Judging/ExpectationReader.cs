using RunTests.Format;
using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Judging;

/// <summary>
/// Reads <c>&lt;expect&gt;</c> by a table. Every word must be known, so that a slip cannot turn into a pass.
/// </summary>
internal sealed class ExpectationReader
{
    private readonly ILookup<string, CheckRule> _rules;
    private readonly string[] _subjects;
    private readonly string[] _starts;

    public ExpectationReader(IEnumerable<CheckRule> rules)
    {
        _rules = rules.ToLookup(rule => rule.Subject);
        _subjects = [.. _rules.Select(subject => subject.Key)];
        _starts = [.. _subjects, "must", "should", "either", "or", "end"];
    }

    public IReadOnlyList<Requirement> Read(Section section)
    {
        var requirements = new List<Requirement>();
        var lines = new Queue<Words>(Words.Of(section));
        while (lines.TryDequeue(out var words))
        {
            var (force, start) = ReadStart(words, Force.Plain);
            requirements.Add(start switch
            {
                "either" => ReadEither(words, lines, force),
                "or" or "end" =>
                    throw words.Error(
                        "this line has no \"either\"", "alternatives are written as: either ... or ... end"),
                _ => new([ReadLine(start, words, force)]),
            });
        }
        return requirements.Count > 0
            ? requirements
            : throw section.Error("<expect> checks nothing", "add a check, such as: response status 200");
    }

    private (Force Force, string Start) ReadStart(Words words, Force usual) => words.OneOf("a check", _starts) switch
    {
        "must" => (Force.Must, words.OneOf("a check", [.. _subjects, "either"])),
        "should" => (Force.Should, words.OneOf("a check", [.. _subjects, "either"])),
        var start => (usual, start),
    };

    private Requirement ReadEither(Words opening, Queue<Words> lines, Force force)
    {
        opening.End();
        List<List<Expectation>> alternatives = [[]];
        while (lines.TryDequeue(out var words))
        {
            var (own, start) = ReadStart(words, force);
            if (start == "either")
            {
                throw words.Error(
                    "\"either\" is not a check that may stand in an alternative", "close the first one with \"end\"");
            }
            if (start is not ("or" or "end"))
            {
                alternatives[^1].AddRange(ReadLine(start, words, own));
                if (alternatives[^1].Exists(check => check.Is(Nature.Premise)))
                {
                    throw words.Error("a premise may not stand in an alternative", "move it above the \"either\"");
                }
                continue;
            }
            words.End();
            if (alternatives[^1].Count == 0)
            {
                throw words.Error(
                    "the alternative before this line is empty, so it would always hold",
                    "give it a check, or remove it");
            }
            if (start == "end")
            {
                return alternatives.Count > 1
                    ? new(alternatives)
                    : throw words.Error(
                        "this \"either\" has no \"or\"", "add an alternative, or remove \"either\" and \"end\"");
            }
            alternatives.Add([]);
        }
        throw opening.Error("this \"either\" is never closed", "add a line that says: end");
    }

    private Expectation[] ReadLine(string subject, Words words, Force force)
    {
        var (rule, selector) = ReadRule(subject, words);
        var checks =
            rule.Read(new CheckLine(words, selector, () => ReadLine(words.OneOf("a check", _subjects), words, force)));
        words.End();
        return
        [
            .. checks.Select(check =>
                check with { Force = force, PathEnd = check.PathEnd.Length > 0 ? check.PathEnd : selector.PathEnd }),
        ];
    }

    private (CheckRule, Selector) ReadRule(string subject, Words words)
    {
        var rules = _rules[subject].ToList();
        if (rules is [{ Part: "" } only])
        {
            return (only, new(null, ""));
        }
        var number = words.OptionalNumber(
            $"the number of a {subject}", Math.Max(1, rules.Max(rule => rule.MostNumber)));
        var path = words.Peek.StartsWith('/') && rules.Exists(rule => rule.TakesPath) ? words.Next("the path") : "";
        var part = words.OneOf($"a part of a {subject}", [.. rules.Select(rule => rule.Part)]);
        var found = rules.First(rule => rule.Part == part);
        return number > found.MostNumber || (path.Length > 0 && !found.TakesPath)
            ? throw words.Error(
                $"\"{subject} {part}\" cannot be limited in this way", "leave out the number or the path")
            : (found, new(number, path));
    }
}
