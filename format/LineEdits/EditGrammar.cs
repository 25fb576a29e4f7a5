using Sprache;

namespace RunTests.Format.LineEdits;

/// <summary>The subset of Perl that line edits use, from the tightest binding to the loosest.</summary>
internal static class EditGrammar
{
    private static readonly Parser<char> s_wordCharacter =
        Parse.Char(c => char.IsAsciiLetterOrDigit(c) || c == '_', "word character");

    private static readonly Parser<string> s_flags = Parse.Char(char.IsAsciiLetter, "flag").Many().Text();

    private static readonly Parser<string> s_topic = Word("$_");

    private static readonly Parser<EditStep> s_match =
        from pattern in QuoteOperator("m").Then(_ => Quoted.Parser("m//")).Or(Quoted.StartingWith('/', "pattern"))
        from flags in s_flags
        select PatternOperators.Match(pattern, flags);

    private static readonly Parser<EditStep> s_substitute =
        from name in QuoteOperator("s")
        from parts in Quoted.Pair("s///")
        from flags in s_flags
        select PatternOperators.Substitute(parts.First, parts.Second, flags);

    private static readonly Parser<EditStep> s_transliterate =
        from name in QuoteOperator("tr").Or(QuoteOperator("y"))
        from parts in Quoted.Pair("tr///")
        from flags in s_flags
        select Transliteration.Compile(parts.First, parts.Second, flags);

    private static readonly Parser<EditStep> s_operator = s_match.Or(s_substitute).Or(s_transliterate).Token();

    private static readonly Parser<EditStep> s_binding =
        from topic in s_topic
        from sign in Symbol("=~").Or(Symbol("!~"))
        from step in s_operator
        select sign == "=~" ? step : Negate(step);

    private static readonly Parser<Template> s_value =
        Quoted.StartingWith('\'', "string").Or(Quoted.StartingWith('"', "string")).Select(Template.ForString)
            .Or(s_topic.Return(Template.Topic))
            .Or(Parse.Char('$').Then(_ => Parse.Chars("123456789")).Select(digit => Template.Group(digit - '0')))
            .Token();

    // Old suites test variables of the Perl runner, such as $has_charconv, which are unset on ordinary systems.
    private static readonly Parser<EditStep> s_unknownVariable =
        Parse.Char('$').Then(_ => Parse.Char(char.IsAsciiLetter, "letter")).Then(_ => s_wordCharacter.Many()).Token()
            .Return<IEnumerable<char>, EditStep>(_ => false);

    private static readonly Parser<EditStep> s_term =
        s_operator
            .Or(s_value.Select<Template, EditStep>(value => state => EditState.IsTrue(value.Expand(state))))
            .Or(s_unknownVariable)
            .Or(Parse.Ref(() => s_expression!).Contained(Symbol("("), Symbol(")")));

    // "!" binds tighter than "=~", so a binding cannot follow it without parentheses.
    private static readonly Parser<EditStep> s_unary = s_binding.Or(Negated(Symbol("!"), s_term));

    private static readonly Parser<EditStep> s_disjunction = AnyOf(Symbol("||"), AllOf(Symbol("&&"), s_unary));

    private static readonly Parser<EditStep> s_assignment =
        from topic in s_topic
        from sign in Symbol("=")
        from value in s_value
        select (EditStep)(state => EditState.IsTrue(state.Line = value.Expand(state)));

    private static readonly Parser<EditStep> s_expression =
        AnyOf(Word("or"), AllOf(Word("and"), Negated(Word("not"), s_assignment.Or(s_disjunction))));

    private static readonly Parser<EditStep> s_modifier =
        from keyword in Word("if").Or(Word("unless"))
        from condition in s_expression
        select keyword == "if" ? condition : Negate(condition);

    private static readonly Parser<EditStep> s_statement =
        from action in s_expression
        from modifier in s_modifier.Optional()
        select modifier.IsDefined ? All([modifier.Get(), action]) : action;

    private static readonly Parser<IEnumerable<char>> s_comment = Parse.Char('#')
        .Then(_ => Parse.CharExcept('\n').Many());

    /// <summary>A whole edit: any number of statements, then perhaps a comment.</summary>
    public static readonly Parser<EditStep> Program =
        (from statements in s_statement.DelimitedBy(Symbol(";").AtLeastOnce()).Optional()
         from semicolons in Symbol(";").Many()
         from comment in s_comment.Optional().Token()
         select Sequence([.. statements.GetOrElse([])])).End();

    private static Parser<string> Symbol(string text) => Parse.String(text).Return(text).Token();

    private static Parser<string> Word(string text) =>
        Parse.String(text).Then(_ => s_wordCharacter.Not()).Return(text).Token();

    /// <summary>
    /// The name of a quote-like operator. After a space "#" starts a comment, and "=>" quotes the name.
    /// </summary>
    private static Parser<object> QuoteOperator(string name) =>
        from word in Parse.String(name)
        from noComment in Parse.WhiteSpace.AtLeastOnce().Then(_ => Parse.Char('#')).Not()
        from space in Parse.WhiteSpace.Many()
        from noArrow in Parse.String("=>").Not()
        select noArrow;

    private static Parser<EditStep> Negated(Parser<string> sign, Parser<EditStep> operand) =>
        from signs in sign.Many()
        from step in operand
        select signs.Count() % 2 == 0 ? step : Negate(step);

    private static Parser<EditStep> AllOf(Parser<string> sign, Parser<EditStep> operand) =>
        operand.DelimitedBy(sign).Select(steps => All([.. steps]));

    private static Parser<EditStep> AnyOf(Parser<string> sign, Parser<EditStep> operand) =>
        operand.DelimitedBy(sign).Select(steps => Any([.. steps]));

    private static EditStep Negate(EditStep step) => state => !step(state);

    private static EditStep All(EditStep[] steps) => steps is [var only]
        ? only
        : state => steps.All(step => step(state));

    private static EditStep Any(EditStep[] steps) => steps is [var only]
        ? only
        : state => steps.Any(step => step(state));

    private static EditStep Sequence(EditStep[] steps) => state =>
    {
        var value = false;
        foreach (var step in steps)
        {
            value = step(state);
        }

        return value;
    };
}
