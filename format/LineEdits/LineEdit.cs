using System.Text.RegularExpressions;
using Sprache;

namespace RunTests.Format.LineEdits;

/// <summary>One line of Perl from <c>strippart</c> or <c>stripfile</c>, evaluated in process.</summary>
public sealed class LineEdit
{
    /// <summary>The grammar is recursive, so text that could nest deeper than this is left to perl.</summary>
    private const int MaxNesting = 100;

    private readonly EditStep _program;

    private LineEdit(EditStep program) => _program = program;

    /// <summary>Compiles an edit. Returns null for a form that only perl can evaluate.</summary>
    /// <exception cref="LineEditException">Perl would not compile it either.</exception>
    public static LineEdit? Parse(string perl)
    {
        if (perl.AsSpan().Count('(') > MaxNesting)
        {
            return null;
        }

        try
        {
            var parsed = EditGrammar.Program.TryParse(perl);
            return parsed.WasSuccessful ? new LineEdit(parsed.Value) : null;
        }
        catch (NeedsPerlException)
        {
            return null;
        }
    }

    /// <summary>
    /// Runs the edit with <c>$_</c> set to <paramref name="line"/>, newline included, and returns <c>$_</c>.
    /// </summary>
    /// <exception cref="RegexMatchTimeoutException">A pattern ran past <see cref="Limits.PatternTime"/>.</exception>
    public string Apply(string line)
    {
        var state = new EditState(line);
        _program(state);
        return state.Line;
    }
}
