using System.Text;
using System.Text.RegularExpressions;

namespace RunTests.Format.LineEdits;

/// <summary>Compiles Perl's <c>m//</c> and <c>s///</c>.</summary>
internal static class PatternOperators
{
    public static EditStep Match(Quoted pattern, string flags)
    {
        var regex = Compile(pattern, flags, handled: "o", leftToPerl: "gcpadlu");
        return state =>
        {
            var match = regex.Match(state.Line);
            state.LastMatch = match.Success ? match : state.LastMatch;
            return match.Success;
        };
    }

    public static EditStep Substitute(Quoted pattern, Quoted replacement, string flags)
    {
        var regex = Compile(pattern, flags, handled: "go", leftToPerl: "ercpadlu");
        var template = Template.ForReplacement(replacement);
        if (!flags.Contains('g'))
        {
            return state =>
                Replace(state, regex.Match(state.Line), template, _ => System.Text.RegularExpressions.Match.Empty);
        }

        // After an empty match Perl looks for a longer one at the same place, where .NET would move on.
        var advancing = new Lazy<Regex>(() => new Regex($@"(?:{regex})(?!\G)", regex.Options, regex.MatchTimeout));
        return state => Replace(state, regex.Match(state.Line), template,
            last => (last.Length > 0 ? regex : advancing.Value).Match(state.Line, last.Index + last.Length));
    }

    private static bool Replace(EditState state, Match match, Template template, Func<Match, Match> next)
    {
        if (!match.Success)
        {
            return false;
        }

        var result = new StringBuilder();
        var copied = 0;
        for (; match.Success; match = next(match))
        {
            state.LastMatch = match;
            result.Append(state.Line, copied, match.Index - copied).Append(template.Expand(state));
            copied = match.Index + match.Length;
        }

        state.Line = result.Append(state.Line.AsSpan(copied)).ToString();
        return true;
    }

    private static Regex Compile(Quoted pattern, string flags, string handled, string leftToPerl)
    {
        var modifiers = PatternModifiers.None;
        foreach (var flag in flags)
        {
            var modifier = PatternTranslator.ModifierFor(flag);
            if (modifier == PatternModifiers.None && !handled.Contains(flag) && !leftToPerl.Contains(flag))
            {
                throw new LineEditException($"'{flag}' is not a flag that a pattern can have");
            }

            modifiers |= modifier;
        }

        // An empty pattern stands for the last one that matched, "xx" changes how classes are read, and single quotes
        // switch off \Q.
        var needsPerl = pattern.Text.Length == 0 || flags.AsSpan().ContainsAny(leftToPerl)
            || flags.AsSpan().Count('x') > 1
            || (pattern.Interpolates ? HoldsVariable(pattern.Text) : pattern.Text.Contains(@"\Q")
                || pattern.Text.Contains(@"\E"));
        return (needsPerl ? null : PerlPattern.Compile(pattern.Text, modifiers)) ?? throw new NeedsPerlException();
    }

    private static bool HoldsVariable(string pattern)
    {
        for (var i = 0; i + 1 < pattern.Length; i += pattern[i] == '\\' ? 2 : 1)
        {
            var next = pattern[i + 1];
            if ((pattern[i] == '$' && !"()| \r\n\t".Contains(next))
                || (pattern[i] == '@' && Template.StartsArrayName(next)))
            {
                return true;
            }
        }

        return false;
    }
}
