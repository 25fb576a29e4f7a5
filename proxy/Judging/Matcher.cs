using System.Text.RegularExpressions;
using RunTests.Format;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Judging;

/// <summary>The end of a check's line, such as <c>= text</c> or <c>absent</c>.</summary>
/// <param name="Matches">Judges what was seen: one value for each field line, and none for something absent.</param>
internal sealed partial record Matcher(Func<IReadOnlyList<string>, bool> Matches)
{
    private static readonly string[] s_forText = ["=", "~", "!~", "empty"];
    private static readonly string[] s_forFields = [.. s_forText, "present", "absent", "has", "lacks", "list", "count"];

    /// <summary>
    /// The bytes that are asked for, if the line gives them, so that large content is compared as it is.
    /// </summary>
    public Payload? Exactly { get; private init; }

    /// <summary>It holds for something absent, so a misspelt name would go unnoticed.</summary>
    public bool HoldsForNothing => Exactly is null && Matches([]);

    /// <summary>The member that a list must lack.</summary>
    public string? Lacking { get; private init; }

    public static Matcher AnyOf(params string[] choices) => new(values => values.Any(choices.Contains));

    public static Matcher ReadText(Words words) => Read(words, s_forText);

    public static Matcher ReadField(Words words) => Read(words, s_forFields);

    /// <summary>Codes such as <c>404</c> and classes such as <c>5xx</c>.</summary>
    public static Matcher ReadStatuses(Words words)
    {
        var starts = new List<string>();
        do
        {
            var word = words.Next("the status");
            starts.Add(StatusPattern().IsMatch(word)
                ? word.TrimEnd('x')
                : throw words.Error($"\"{word}\" is not a status", "give codes such as 404, or classes such as 5xx"));
        }
        while (!words.AtEnd);
        return new(values => values.Any(value => starts.Exists(value.StartsWith)));
    }

    /// <summary><c>3</c>, <c>1+</c> or <c>1-3</c>.</summary>
    public static Matcher ReadCount(Words words)
    {
        var (least, most) = ReadBounds(words);
        return new(values => values.Select(int.Parse).Any(count => count >= least && count <= most));
    }

    public static (int Least, int Most) ReadBounds(Words words)
    {
        var word = words.Next("the count");
        var bounds = word.EndsWith('+') ? [word[..^1], $"{int.MaxValue}"] : word.Split('-', 2);
        var least = words.ToNumber(bounds[0], "a count", 0, int.MaxValue);
        return (least, words.ToNumber(bounds[^1], "a count", least, int.MaxValue));
    }

    private static Matcher Read(Words words, string[] operators) => words.OneOf("a comparison", operators) switch
    {
        "=" => EqualTo(Payload.Read(words)),
        "empty" => EqualTo(Payload.Of("")),
        "~" => ReadPattern(words),
        "!~" => Not(ReadPattern(words)),
        "present" => new(values => values.Count > 0),
        "absent" => new(values => values.Count == 0),
        "has" => Having(words.Next("the member")),
        "lacks" => Without(words.Next("the member")),
        "list" => Listing([.. HttpMessage.Members([words.Rest("the list")])]),
        _ => Counting(ReadCount(words)),
    };

    private static Matcher EqualTo(Payload expected) =>
        new(values => values.Count > 0 && string.Join(", ", values) == Latin1.Text(expected.Bytes))
        {
            Exactly = expected,
        };

    private static Matcher Not(Matcher matcher) => new(values => !matcher.Matches(values));

    private static Matcher Having(string member) =>
        new(values => HttpMessage.Members(values).Contains(member, StringComparer.OrdinalIgnoreCase));

    private static Matcher Without(string member) => Not(Having(member)) with { Lacking = member };

    private static Matcher Listing(string[] members) =>
        new(values => HttpMessage.Members(values).SequenceEqual(members));

    private static Matcher Counting(Matcher count) => new(values => count.Matches([$"{values.Count}"]));

    private static Matcher ReadPattern(Words words)
    {
        try
        {
            var pattern = new Regex(words.Rest("the pattern"), RegexOptions.None, Limits.PatternTime);
            return new(values => values.Count > 0 && pattern.IsMatch(string.Join(", ", values)));
        }
        catch (RegexParseException error)
        {
            throw words.Error("the pattern does not compile", error.Message);
        }
    }

    [GeneratedRegex(@"^[1-9]([0-9][0-9]|xx)$")]
    private static partial Regex StatusPattern();
}
