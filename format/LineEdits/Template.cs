using System.Text.RegularExpressions;

namespace RunTests.Format.LineEdits;

/// <summary>
/// A Perl string or replacement: text with <c>$1</c>, <c>${1}</c>, <c>$&amp;</c> and <c>$_</c> in it.
/// </summary>
internal sealed partial class Template(Func<EditState, string>[] parts)
{
    public static Template Topic { get; } = new([state => state.Line]);

    public static Template Group(int number) => new([state => state.LastMatch.Groups[number].Value]);

    public static Template ForString(Quoted text) => Read(text, backslashGroups: false);

    /// <summary>As a string, except that sed's <c>\1</c> means <c>$1</c>.</summary>
    public static Template ForReplacement(Quoted text) => Read(text, backslashGroups: true);

    /// <summary>Whether "@" followed by this character is an array to interpolate.</summary>
    public static bool StartsArrayName(char c) => char.IsAsciiLetterOrDigit(c) || "_:'{$".Contains(c);

    public string Expand(EditState state) => parts is [var only]
        ? only(state)
        : string.Concat(parts.Select(part => part(state)));

    private static Template Read(Quoted quoted, bool backslashGroups)
    {
        if (!quoted.Interpolates)
        {
            return new([Constant(quoted.Text.Replace(@"\\", @"\", StringComparison.Ordinal))]);
        }

        var text = new PerlText(quoted.Text);
        var parts = new List<Func<EditState, string>>();
        while (!text.AtEnd)
        {
            parts.Add(ReadPart(text, backslashGroups));
        }

        return new([.. parts]);
    }

    private static Func<EditState, string> ReadPart(PerlText text, bool backslashGroups)
    {
        if ((text.Take(GroupVariable()) ?? (backslashGroups ? text.Take(BackslashGroup()) : null)) is { } group)
        {
            return Group(group.Groups["n"].Success ? int.Parse(group.Groups["n"].ValueSpan) : 0).Expand;
        }

        if (text.Take(TopicVariable()) is not null)
        {
            return Topic.Expand;
        }

        return text.Next() switch
        {
            '$' => throw new NeedsPerlException(),
            '@' when StartsArrayName(text.Peek) || text.Peek is '+' or '-' => throw new NeedsPerlException(),
            '\\' when backslashGroups && text.Take(LoneDigit()) is not null => throw new NeedsPerlException(),
            '\\' => Constant(text.ReadStringEscape().ToString()),
            var c => Constant(c + text.Take(PlainText())!.Value),
        };
    }

    private static Func<EditState, string> Constant(string text) => _ => text;

    // A bracket or arrow after a variable would make it an element of an array or hash.
    [GeneratedRegex(@"\G\$(?:(?<n>[1-9][0-9]{0,3})(?![0-9])|\{(?<n>[1-9][0-9]{0,3})\}|&)(?!(?:->)?[\[{])")]
    private static partial Regex GroupVariable();

    [GeneratedRegex(@"\G\\(?<n>[1-9])(?![0-9])(?!(?:->)?[\[{])")]
    private static partial Regex BackslashGroup();

    [GeneratedRegex(@"\G[1-9](?![0-9])")]
    private static partial Regex LoneDigit();

    [GeneratedRegex(@"\G\$_(?![\w']|::|(?:->)?[\[{])")]
    private static partial Regex TopicVariable();

    [GeneratedRegex(@"\G[^$@\\]*")]
    private static partial Regex PlainText();
}
