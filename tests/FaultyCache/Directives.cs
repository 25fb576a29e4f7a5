using System.Numerics;
using System.Text.RegularExpressions;

namespace RunTests.FaultyCache;

/// <summary>The cache directives of a message. The first of each name counts.</summary>
internal sealed partial class Directives
{
    private readonly Dictionary<string, string> _arguments;

    public Directives(Message message, HashSet<Fault> faults)
    {
        var targeted = message["CDN-Cache-Control"];
        AreTargeted = targeted is not null && Dictionary().IsMatch(targeted);
        var lines = message.Lines("Cache-Control").Take(faults.Contains(Fault.ReadsFirstDirectiveLine) ? 1 : 100);
        var text = AreTargeted ? targeted! : string.Join(',', lines);
        _arguments = new(faults.Contains(Fault.MatchesDirectivesByCase) ? null : StringComparer.OrdinalIgnoreCase);
        foreach (Match match in Directive().Matches(faults.Contains(Fault.SplitsQuotedStrings) ? text.Replace('"', ',') : text))
        {
            _arguments.TryAdd(match.Groups[1].Value, match.Groups[2].Value.Trim('"'));
        }
        if (AreTargeted && faults.Contains(Fault.IgnoresTargetedPrivate))
        {
            _arguments.Remove("private");
        }
    }

    /// <summary>They come from CDN-Cache-Control, which also overrules Expires.</summary>
    public bool AreTargeted { get; }

    public static long? ParseSeconds(string? text) =>
        text is { Length: > 0 } && text.All(char.IsAsciiDigit) ? (long)BigInteger.Min(BigInteger.Parse(text), 1L << 31) : null;

    public bool Has(params string[] names) => names.Any(_arguments.ContainsKey);

    public bool HasBare(string name) => _arguments.GetValueOrDefault(name) == "";

    /// <returns>Null if the directive is absent, and 0 if its argument is no number.</returns>
    public long? Seconds(string name) => _arguments.TryGetValue(name, out var text) ? ParseSeconds(text) ?? 0 : null;

    public string[] Names(string name) => _arguments.GetValueOrDefault(name, "").Split(',', StringSplitOptions.TrimEntries);

    [GeneratedRegex("""([^\s,=]+)(?:=("(?:[^"\\]|\\.)*"|[^\s,]*))?""")]
    private static partial Regex Directive();

    [GeneratedRegex(@"^([a-z][a-z0-9-]*(=(\d+|[a-z]+))?(, *|$))+$")]
    private static partial Regex Dictionary();
}
