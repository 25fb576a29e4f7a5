using System.Text.RegularExpressions;

namespace RunTests.Format.LineEdits;

/// <summary>A compiled Perl expression. Returns whether its value is true.</summary>
internal delegate bool EditStep(EditState state);

/// <summary>The Perl variables that an edit can see.</summary>
internal sealed class EditState(string line)
{
    /// <summary><c>$_</c>.</summary>
    public string Line { get; set; } = line;

    /// <summary>The last successful match, which holds <c>$&amp;</c>, <c>$1</c> and so on.</summary>
    public Match LastMatch { get; set; } = Match.Empty;

    public static bool IsTrue(string value) => value is not ("" or "0");
}
