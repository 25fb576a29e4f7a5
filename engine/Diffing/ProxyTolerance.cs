using System.Text.RegularExpressions;
using RunTests.Format;
using RunTests.Format.Schema;

namespace RunTests.Engine.Diffing;

/// <summary>
/// How exact checks allow for a proxy between the client and the server. docs/SETTINGS.md describes each allowance.
/// </summary>
internal sealed partial record ProxyTolerance
{
    public static ProxyTolerance None { get; } = new();

    public bool UsesProxyReply { get; init; }

    /// <summary>Headers that may appear if the expectation has none of that name.</summary>
    public IReadOnlyList<string> OptionalHeaders { get; init; } = [];

    /// <summary>The name of the line with which an expectation leaves a header's value open.</summary>
    public string? IgnoreMarker { get; init; }

    /// <summary>An expectation without any CRLF also accepts lines that end in one.</summary>
    public bool LooseLineEnds { get; init; }

    /// <summary>In an expected response head, several spaces stand for one.</summary>
    public bool SqueezesSpaces { get; init; }

    /// <summary>The section that says what the client is to receive, given its name in <c>&lt;reply&gt;</c>.</summary>
    public Section? FindReply(TestCase test, string name) =>
        (UsesProxyReply ? test.Find(ProxyReplySections.Group, name) : null) ?? test.Find("reply", name);

    /// <summary>Rewrites both sides, so that they are equal if they differ only in what is allowed.</summary>
    public (string Expected, string Actual) Reconcile(string expected, string actual)
    {
        if (this == None)
        {
            return (expected, actual);
        }
        var wanted = Latin1.Lines(expected);
        var seen = Latin1.Lines(LooseLineEnds && !expected.Contains("\r\n") ? actual.Replace("\r\n", "\n") : actual);
        foreach (var name in OptionalHeaders.Where(name => !wanted.Exists(line => IsHeader(line, name))))
        {
            seen.RemoveAll(line => IsHeader(line, name));
        }
        if (FindOpenHeader(wanted) is var (open, standIn))
        {
            seen = seen.ConvertAll(line => IsHeader(line, open) ? standIn : line);
        }
        return (SqueezesSpaces ? string.Concat(Squeezed(wanted)) : expected, string.Concat(seen));
    }

    private static bool IsHeader(string line, string name) =>
        line.StartsWith(name, StringComparison.Ordinal) && line.AsSpan(name.Length) is [':', ..];

    /// <summary>
    /// The header that the last marker names, and the expected lines that any header of that name counts as.
    /// </summary>
    private (string Name, string StandIn)? FindOpenHeader(List<string> wanted)
    {
        var prefix = $"{IgnoreMarker}: ";
        var marker = IgnoreMarker is null
            ? -1
            : wanted.FindLastIndex(line => line.StartsWith(prefix, StringComparison.Ordinal));
        if (marker < 0)
        {
            return null;
        }
        var name = LineEnds.Chomp(wanted[marker])[prefix.Length..];
        var header = wanted.Skip(marker).LastOrDefault(line => line.StartsWith($"{name}: ", StringComparison.Ordinal));
        return (name, wanted[marker] + header);
    }

    private static IEnumerable<string> Squeezed(List<string> lines)
    {
        var inHead = false;
        foreach (var line in lines)
        {
            inHead = line.StartsWith("HTTP", StringComparison.Ordinal) || (inHead && line is not ("\n" or "\r\n"));

            // Spaces inside quotes are content, so a proxy must leave such a line alone.
            yield return inHead && !line.Contains('"') ? Spaces().Replace(line, " ") : line;
        }
    }

    [GeneratedRegex(" {2,}")]
    private static partial Regex Spaces();
}
