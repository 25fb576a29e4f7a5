using System.Globalization;

namespace RunTests.Format.Fixtures;

/// <summary>Which transfers a <see cref="StatsRule"/> is about.</summary>
public enum StatsScope
{
    /// <summary>How many there were.</summary>
    Count,
    Each,
    Any,
    Sum,

    /// <summary>The one at <see cref="StatsRule.Position"/>.</summary>
    One,
}

/// <summary>A line of <c>&lt;stats&gt;</c>: a condition on a field of what <c>curl -w '%{json}\n'</c> prints.</summary>
/// <param name="Choices">The value; for <c>=</c> and <c>!=</c>, any number of them.</param>
public sealed record StatsRule(StatsScope Scope, string Field, string Relation, string[] Choices, SourceLine Line)
{
    private const string Hint =
        "write transfers = N, or each, any, sum or transfer N and then FIELD = VALUE; also != < <= > >=, "
        + "and a|b after = or !=";

    /// <summary>From 1, in the order of the command line.</summary>
    public int Position { get; init; }

    public static List<StatsRule> In(Section section) => Statements.Read(section, Hint, (words, line) => words switch
    {
        ["transfers", ..] => Read(StatsScope.Count, words, line),
        ["each", .. var rest] => Read(StatsScope.Each, rest, line),
        ["any", .. var rest] => Read(StatsScope.Any, rest, line),
        ["sum", .. var rest] => Read(StatsScope.Sum, rest, line),
        ["transfer", var place, .. var rest] when int.TryParse(place, out var position)
            && position > 0 && Read(StatsScope.One, rest, line) is { } rule => rule with { Position = position },
        _ => null,
    });

    /// <summary>A number, or a size such as <c>10M</c>; null for other text.</summary>
    public static decimal? Number(string text) =>
        Quantities.Size(text)
            ?? (decimal.TryParse(
                text, NumberStyles.AllowDecimalPoint | NumberStyles.AllowLeadingSign, null,
                out var number) ? number : (decimal?)null);

    /// <summary>
    /// Numbers are compared as numbers, so <c>2</c> equals <c>2.0</c>. Other text is never less or greater.
    /// </summary>
    public bool Admits(string value) => Relation switch
    {
        "=" => Choices.Any(choice => Same(value, choice)),
        "!=" => !Choices.Any(choice => Same(value, choice)),
        "<" => Number(value) < Number(Choices[0]),
        "<=" => Number(value) <= Number(Choices[0]),
        ">" => Number(value) > Number(Choices[0]),
        _ => Number(value) >= Number(Choices[0]),
    };

    private static bool Same(string value, string choice) =>
        value == choice || (Number(value) is { } number && number == Number(choice));

    private static StatsRule? Read(StatsScope scope, string[] words, SourceLine line)
    {
        if (words is not [var field, ("=" or "!=" or "<" or "<=" or ">" or ">=") and var relation, _, ..])
        {
            return null;
        }
        var choices = string.Join(' ', words[2..]).Split('|', StringSplitOptions.TrimEntries);
        var ordered = relation is not ("=" or "!=");
        var needsNumbers = ordered || scope is StatsScope.Count or StatsScope.Sum;
        return (ordered && choices.Length > 1) || (needsNumbers && choices.Any(choice => Number(choice) is null))
            ? null
            : new(scope, field, relation, choices, line);
    }
}
