using System.Text;
using System.Text.RegularExpressions;

namespace RunTests.Engine.Updating;

/// <summary>
/// Puts <c>%NAME</c> back in place of values, so that a rewritten line holds in the next run and on other machines.
/// </summary>
/// <param name="all">Every variable of the test. Of two with the same name, the later counts.</param>
/// <param name="ofServers">The ports and paths of the running servers.</param>
internal sealed class VariableRestorer(
    IEnumerable<KeyValuePair<string, string>> all, IEnumerable<KeyValuePair<string, string>> ofServers)
{
    /// <summary>Variables whose values vary with the machine, and are too distinctive to be there by chance.</summary>
    private static readonly string[] s_distinctive = ["HOSTIP", "HOST6IP", "VERSION", "PWD"];

    /// <summary>Variables whose values are ordinary words or numbers, which count only as a step of a path.</summary>
    private static readonly Rule[] s_partsOfPaths =
    [
        new("LOGDIR", @"(?<![\w.-])", "(?=/)"),
        new("TESTNUMBER", "(?<=/)(?<![A-Z]/)", Rule.NotBeforeNumber),
    ];

    private readonly Dictionary<string, string> _values = all.GroupBy(pair => pair.Key)
        .ToDictionary(same => same.Key, same => same.Last().Value);

    /// <summary>
    /// Turns a line into what to write: variables where they fit, and the text between them through
    /// <paramref name="literal"/>.
    /// </summary>
    public delegate string Restore(string line, Func<string, string> literal);

    /// <summary>Names the variables that are needed even if the file does not use them yet.</summary>
    public static string Mentions =>
        string.Concat(s_distinctive.Concat(s_partsOfPaths.Select(rule => rule.Name)).Select(name => $" %{name}"));

    /// <summary>
    /// For lines that take the place of <paramref name="replaced"/>, whose variables are kept where their values still
    /// stand.
    /// </summary>
    public Restore For(IReadOnlyList<string> replaced)
    {
        var rules = replaced.SelectMany(UsesIn).Concat(GeneralRules()).Where(rule => _values[rule.Name].Length > 0)
            .Distinct().OrderByDescending(rule => _values[rule.Name].Length).ToList();
        var values = new Regex(
            string.Join(
                '|', rules.Select(rule => $"({rule.Before}{Regex.Escape(_values[rule.Name])}{rule.After})")
                    .DefaultIfEmpty("(?!)")));
        return (line, literal) =>
        {
            var (result, done) = (new StringBuilder(), 0);
            foreach (Match match in values.Matches(line))
            {
                result.Append(literal(line[done..match.Index])).Append('%')
                    .Append(rules.Where((_, index) => match.Groups[index + 1].Success).First().Name);
                done = match.Index + match.Length;
            }
            return result.Append(literal(line[done..])).ToString();
        };
    }

    private IEnumerable<Rule> GeneralRules()
    {
        // Shorter values, such as a port that nothing listens on, turn up by chance.
        const int shortest = 4;
        return s_distinctive.Concat(ofServers.Select(pair => pair.Key))
            .Where(name => _values.GetValueOrDefault(name, "").Length >= shortest)
            .Select(name => new Rule(name, Rule.NotAfterNumber, Rule.NotBeforeNumber))
            .Concat(s_partsOfPaths);
    }

    /// <summary>
    /// A value such as the test's number may be anywhere by chance, so it counts only after the same character as
    /// before.
    /// </summary>
    private IEnumerable<Rule> UsesIn(string line)
    {
        var previousEnd = -1;
        for (var sign = line.IndexOf('%'); sign >= 0; sign = line.IndexOf('%', sign + 1))
        {
            if (_values.Keys.Where(name => line.AsSpan(sign + 1).StartsWith(name))
                .MaxBy(name => name.Length) is { } name)
            {
                var end = sign + 1 + name.Length;
                var before = sign == 0 ? "^"
                    : sign == previousEnd ? ""
                    : $"(?<={Regex.Escape(line[sign - 1].ToString())})";
                yield return new Rule(
                    name, before,
                    end < line.Length && char.IsAsciiDigit(line[end]) ? $"(?={line[end]})" : Rule.NotBeforeNumber);
                previousEnd = end;
            }
        }
    }

    /// <summary>A variable, and patterns for what must surround its value.</summary>
    private sealed record Rule(string Name, string Before, string After)
    {
        public const string NotAfterNumber = @"(?<![0-9]\.?)";
        public const string NotBeforeNumber = @"(?!\.?[0-9])";
    }
}
