using RunTests.Engine.Results;
using RunTests.Format;
using Sprache;

namespace RunTests.Engine.Selection;

/// <summary>A <c>--filter</c> expression, such as <c>redirect and not (https or proto=h2)</c>.</summary>
internal static class NameFilter
{
    private static readonly Parser<char> s_wordCharacter =
        Parse.Char(c => !char.IsWhiteSpace(c) && !"()\"'".Contains(c), "word");

    private static readonly Parser<string> s_phrase =
        from quote in Parse.Chars('"', '\'')
        from text in Parse.CharExcept(quote).AtLeastOnce().Text()
        from closing in Parse.Char(quote)
        select text;

    private static readonly Parser<string> s_text =
        s_phrase.XOr(
            s_wordCharacter.AtLeastOnce().Text().Except(Operator("and").Or(Operator("or")).Or(Operator("not"))));

    private static readonly Parser<Predicate<TestInfo>> s_term =
        Field("name:", InName).Or(Field("keyword:", IsKeyword)).Or(Field("", Anywhere))
            .Or(Parse.Ref(() => s_expression!).Contained(Parse.Char('('), Parse.Char(')'))).Token();

    private static readonly Parser<Predicate<TestInfo>> s_negation =
        from nots in Operator("not").Many()
        from term in s_term
        select nots.Count() % 2 == 0 ? term : test => !term(test);

    private static readonly Parser<Predicate<TestInfo>> s_conjunction =
        Parse.ChainOperator(Operator("and"), s_negation, (_, left, right) => test => left(test) && right(test));

    private static readonly Parser<Predicate<TestInfo>> s_expression =
        Parse.ChainOperator(Operator("or"), s_conjunction, (_, left, right) => test => left(test) || right(test));

    /// <summary>The grammar is recursive, so its input is bounded.</summary>
    private const int MostWords = 500;

    /// <exception cref="FormatException">The expression is malformed. The message is one line for the user.</exception>
    public static Predicate<TestInfo> Compile(string expression)
    {
        if (expression.Count(c => c == '(') > Limits.Nesting
            || expression.Split(null as char[], StringSplitOptions.RemoveEmptyEntries).Length > MostWords)
        {
            throw new FormatException(
                $"the filter is past the limit of {Limits.Nesting} parentheses or {MostWords} words");
        }
        var parsed = s_expression.End().TryParse(expression);
        return parsed.WasSuccessful ? parsed.Value : throw new FormatException(
            $"cannot read the filter '{expression}' from column {parsed.Remainder.Position + 1}: join words with and, "
            + "or, not and parentheses, and put a phrase in quotes");
    }

    private static Parser<string> Operator(string word) =>
        Parse.IgnoreCase(word).Then(_ => s_wordCharacter.Not()).Return(word).Token();

    private static Parser<Predicate<TestInfo>> Field(string prefix, Func<TestInfo, string, bool> holds) =>
        Parse.String(prefix).Then(_ => s_text).Select(Latin1.FromSystem)
            .Select<string, Predicate<TestInfo>>(text => test => holds(test, text));

    private static bool InName(TestInfo test, string text) =>
        test.Name.Contains(text, StringComparison.OrdinalIgnoreCase);

    private static bool IsKeyword(TestInfo test, string text) =>
        test.Keywords.Contains(text, StringComparer.OrdinalIgnoreCase);

    private static bool Anywhere(TestInfo test, string text)
    {
        // A parameter must match whole, or size=1 would select size=1M too.
        var parameters = test.Id.Variant.Split(',');
        return text.IndexOf('=') is > 0 and var equals
            && parameters.Any(parameter => parameter.StartsWith(text[..(equals + 1)]))
            ? parameters.Contains(text, StringComparer.OrdinalIgnoreCase)
            : InName(test, text)
                || test.Keywords.Append(test.Id.Variant).Any(word =>
                    word.Contains(text, StringComparison.OrdinalIgnoreCase));
    }
}
