using System.Text.RegularExpressions;
using RunTests.Format;
using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Judging;

/// <summary>
/// A check that something is absent holds for any misspelt name. So a path in a count must occur in what
/// the test sends, and the name of an absent field must not be a near miss of one that does.
/// </summary>
internal static partial class NameGuard
{
    private static readonly string[] s_wellKnown =
    [
        "Authorization", "Connection", "Content-Encoding", "Content-Length", "Content-Type", "Cookie", "Forwarded", "Keep-Alive", "Max-Forwards",
        "Proxy-Authenticate", "Proxy-Authorization", "Proxy-Connection", "Set-Cookie", "Trailer", "Transfer-Encoding", "Upgrade",
        "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Port", "X-Forwarded-Proto",
    ];

    /// <exception cref="TestFormatException">A name looks like a slip.</exception>
    public static void Inspect(TestCase test, Section section, IEnumerable<Expectation> expectations)
    {
        var sent = string.Concat(test.Sections.Where(other => other.Group is "reply" or "client" && other.Name != "name").Select(other => other.Text));
        foreach (var expected in expectations)
        {
            if (!sent.Contains(expected.PathEnd))
            {
                throw section.Error($"nothing in this test asks for {expected.PathEnd}", "spell the path as the client does", expected.Line);
            }
            if (expected is { Aspect: Aspect.Header or Aspect.Trailer, Matcher.HoldsForNothing: true } && Meant(expected.Name, sent) is { } meant)
            {
                throw section.Error($"nothing in this test sends {expected.Name}", $"did you mean {meant}? If not, name it in a comment in <raw>", expected.Line);
            }
        }
    }

    private static string? Meant(string name, string sent) =>
        s_wellKnown.Contains(name, StringComparer.OrdinalIgnoreCase)
        || sent.Contains($"{name}:", StringComparison.OrdinalIgnoreCase)
        || Word().Matches(sent).Any(word => word.Value.Equals(name, StringComparison.OrdinalIgnoreCase))
            ? null
            : Spelling.Nearest(name, [.. FieldName().Matches(sent).Select(field => field.Value), .. s_wellKnown]);

    [GeneratedRegex(@"[-\w]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?<![-\w])[-\w]+(?=:)")]
    private static partial Regex FieldName();
}
