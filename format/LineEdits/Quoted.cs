using System.Text;
using Sprache;

namespace RunTests.Format.LineEdits;

/// <summary>The text between the delimiters of a Perl string or quote-like operator.</summary>
internal sealed record Quoted(char Opening, string Text)
{
    private const string OpeningBrackets = "([{<";
    private const string ClosingBrackets = ")]}>";

    private static readonly Parser<char> s_delimiter =
        Parse.Char(c => c is > ' ' and <= '~' and not ('_' or '\\') && !char.IsAsciiLetterOrDigit(c), "delimiter");

    /// <summary>Single quotes switch off variables in every quote-like form.</summary>
    public bool Interpolates => Opening != '\'';

    /// <summary>Text in any delimiters. <paramref name="construct"/> names the form in an error.</summary>
    public static Parser<Quoted> Parser(string construct) => s_delimiter.Then(opening => Rest(opening, construct));

    public static Parser<Quoted> StartingWith(char opening, string construct) =>
        Parse.Char(opening).Then(_ => Rest(opening, construct));

    /// <summary>The two parts of <c>s/a/b/</c> or <c>s{a}{b}</c>.</summary>
    public static Parser<(Quoted First, Quoted Second)> Pair(string construct) =>
        from first in Parser(construct)
        from second in OpeningBrackets.Contains(first.Opening)
            ? Parse.WhiteSpace.Many().Then(_ => Parser(construct))
            : Rest(first.Opening, construct)
        select (first, second);

    /// <summary>
    /// Reads up to the closing delimiter. Brackets nest; any other delimiter loses the backslash that hid it.
    /// </summary>
    private static Parser<Quoted> Rest(char opening, string construct) => input =>
    {
        var bracket = OpeningBrackets.IndexOf(opening);
        var closing = bracket < 0 ? opening : ClosingBrackets[bracket];
        var text = new StringBuilder();
        var depth = 0;
        for (var escaped = false; !input.AtEnd; input = input.Advance())
        {
            var c = input.Current;
            if (escaped && c == opening && bracket < 0)
            {
                text.Length--;
            }
            else if (!escaped && c == closing && depth-- == 0)
            {
                return Result.Success(new Quoted(opening, text.ToString()), input.Advance());
            }
            else if (!escaped && c == opening)
            {
                depth++;
            }

            text.Append(c);
            escaped = !escaped && c == '\\';
        }

        throw new LineEditException($"the {construct} is not terminated: a closing {closing} is missing");
    };
}
