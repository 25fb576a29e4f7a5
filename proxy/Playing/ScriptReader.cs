using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Playing;

/// <summary>Reads the steps of one side's script by a table, with each <c>repeat</c> unrolled.</summary>
internal sealed class ScriptReader
{
    private const int MostSteps = 100_000;

    private readonly Dictionary<string, StepRule> _rules;
    private readonly string[] _starts;

    public ScriptReader(IEnumerable<StepRule> rules, Side side)
    {
        _rules = rules.Where(rule => rule.Side.HasFlag(side)).ToDictionary(rule => rule.Verb);
        _starts = [.. _rules.Keys.Select(verb => verb.Split(' ')[0]).Distinct(), "repeat", "end"];
    }

    public List<Step> Read(IEnumerable<Words> lines)
    {
        var steps = new List<Step>();
        var loops = new Stack<(Words Opening, int Start, int Times)>();
        foreach (var words in lines)
        {
            switch (words.OneOf("a step", _starts))
            {
                case "repeat":
                    loops.Push((words, steps.Count, words.Number("a count", 1, MostSteps)));
                    break;
                case "end":
                    var loop = loops.Count > 0
                        ? loops.Pop()
                        : throw words.Error("this \"end\" has no \"repeat\"", "remove it");
                    Unroll(steps, loop.Start, loop.Times, loop.Opening);
                    break;
                case var verb:
                    var read = RuleFor(verb, words).Read(words);
                    if (steps.Count > 0 && Array.Exists(read, step => step.Has(Traits.Early)))
                    {
                        throw words.Error($"\"{verb}\" must be the first step of its reply", "move it up");
                    }
                    steps.AddRange(read);
                    break;
            }
            words.End();
        }
        return loops.Count == 0
            ? steps
            : throw loops.Peek().Opening.Error("this \"repeat\" is never closed", "add a line that says: end");
    }

    private static void Unroll(List<Step> steps, int start, int times, Words opening)
    {
        var body = steps[start..];
        if (start + ((long)body.Count * times) > MostSteps)
        {
            throw opening.Error($"the script is over the limit of {MostSteps} steps", "repeat less");
        }
        steps.AddRange(Enumerable.Repeat(body, times - 1).SelectMany(copy => copy));
    }

    private StepRule RuleFor(string verb, Words words)
    {
        if (_rules.TryGetValue($"{verb} {words.Peek}", out var rule))
        {
            words.Next("the step");
            return rule;
        }
        if (_rules.TryGetValue(verb, out rule)
            && (words.AtEnd || !char.IsAsciiLetter(words.Peek[0]) || !Seconds().Any()))
        {
            return rule;
        }
        return _rules[$"{verb} {words.OneOf($"something to {verb}", [.. Seconds()])}"];

        IEnumerable<string> Seconds() =>
            _rules.Keys.Where(known => known.StartsWith($"{verb} ")).Select(known => known[(verb.Length + 1)..]);
    }
}
