using RunTests.Format;
using RunTests.Proxy.Messages;

namespace RunTests.Proxy.Judging;

/// <summary>Compares what was seen, and words the miss in the same way for every check.</summary>
internal static class Sayings
{
    public static string Malformed(string noun, string problem) => $"the {noun} is malformed: {problem}";

    public static string Unfinished(string noun, HttpMessage message) =>
        message.Problem is { } problem ? Malformed(noun, problem)
        : message.IsEmpty ? $"there is no {noun}"
        : $"the {noun} is cut short";

    public static Miss? Compare(Matcher matcher, IReadOnlyList<string> values, string saw) =>
        matcher.Matches(values) ? null : new Miss(saw);

    public static Miss? CompareValues(Matcher matcher, string what, IReadOnlyList<string> values) =>
        matcher.Matches(values)
        ? null
        : new Miss(
            $"{what} is {(values.Count == 0 ? "absent" : string.Join(" and ", values.Take(3).Select(Miss.Quote)))}");

    /// <param name="delivered">
    /// The content was passed off as the real thing, so a difference is lost or changed content.
    /// </param>
    public static Miss? CompareContent(Matcher matcher, string what, ReadOnlyMemory<byte> content, bool delivered)
    {
        if (matcher.Exactly?.Bytes is not { } wanted)
        {
            return CompareValues(matcher, what, [Latin1.Text(content.Span)]);
        }
        var same = content.Span.CommonPrefixLength(wanted);
        if (same == wanted.Length && same == content.Length)
        {
            return null;
        }
        var saw = content.Length <= Miss.LongestQuote
            ? $"{what} is {Miss.Quote(Latin1.Text(content.Span))}"
            : $"{what} has {content.Length} bytes, and differs from the expected {wanted.Length} at offset {same}";
        return new Miss(saw) { IsGrave = delivered, Harm = delivered ? "content" : null };
    }
}
