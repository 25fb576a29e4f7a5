using System.Text.RegularExpressions;
using System.Text.Unicode;
using RunTests.Format;

namespace RunTests.Engine.Updating;

/// <summary>Spells bytes so that preprocessing gives them back, and so that the file stays text.</summary>
internal static partial class LiteralText
{
    /// <summary>What would be a variable or a macro after a percent sign.</summary>
    private const string Name =
        @"[A-Z][A-Z0-9]+|(?:b64|hex|repeat|days|alternatives|sha256b64file|strippemfile)\[|if |else|endif|include|spc%|tab%";

    /// <param name="crMacro">Write a carriage return as <c>%CR</c> rather than as itself.</param>
    public static string Write(string bytes, bool crMacro)
    {
        var isUtf8 = Utf8.IsValid(Latin1.Bytes(bytes));
        return Special().Replace(bytes, special => special.Value switch
        {
            "\r" => crMacro ? "%CR" : "\r",
            [>= '\x80', ..] when isUtf8 => special.Value,
            var run => $"%hex[{string.Concat(run.Select(value => $"%{(int)value:x2}"))}]hex%",
        });
    }

    /// <summary>
    /// A carriage return, a run of control bytes or of high ones, or a percent sign that is not URL encoding and starts
    /// a name. An escape itself ends in a percent sign, so it takes in the names that follow.
    /// </summary>
    [GeneratedRegex($@"\r|(?:[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]+|[\x80-\xff]+|%(?![0-9A-F]{{2}}(?![A-Z]))(?={Name}))(?:{Name})*")]
    private static partial Regex Special();
}
