using System.Text;
using RunTests.Servers.Processes;

namespace RunTests.Engine.Client;

/// <summary>
/// Splits a command line as <c>sh</c> would, when quoting is all that it uses. That saves a shell for nearly every
/// test.
/// </summary>
internal static class ShellWords
{
    private const string Operators = "|&;<>()$`\n\0";
    private const string Plain = "%+,-./:=@_";

    /// <summary>The words, or null if the line needs a shell.</summary>
    public static List<string>? Split(string line)
    {
        var words = new List<string>();
        for (var position = 0; position < line.Length;)
        {
            if (line[position] is ' ' or '\t')
            {
                position++;
            }
            else if (line[position] is not ('#' or '~') && ReadWord(line, ref position) is { } word)
            {
                words.Add(word);
            }
            else
            {
                return null;
            }
        }

        // Without a slash, the first word may be a builtin, a keyword or an assignment.
        return words is [var program, ..] && ProgramSearch.IsPath(program) && !program.Contains('=') ? words : null;
    }

    public static string Quote(string word) =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || Plain.Contains(c))
            ? word
            : $"'{word.Replace("'", @"'\''")}'";

    private static string? ReadWord(string line, ref int position)
    {
        var word = new StringBuilder();
        var mayGlob = false;
        while (position < line.Length && line[position] is not (' ' or '\t'))
        {
            var c = line[position++];
            if (c is '\'' or '"')
            {
                if (!ReadQuoted(line, ref position, c, word))
                {
                    return null;
                }
            }
            else if (Operators.Contains(c) || (c == '\\' && (position == line.Length || line[position] == '\n')))
            {
                return null;
            }
            else
            {
                mayGlob |= c is '*' or '?' or '[';
                word.Append(c == '\\' ? line[position++] : c);
            }
        }

        // A URL is a pattern for a folder named "http:", so the shell would leave it alone.
        var text = word.ToString();
        return mayGlob && !text.Contains("://") ? null : text;
    }

    private static bool ReadQuoted(string line, ref int position, char quote, StringBuilder word)
    {
        while (position < line.Length && line[position] != quote)
        {
            var c = line[position++];
            if (c == '\0' || (quote == '"' && c is '$' or '`' or '\n'))
            {
                return false;
            }
            var escapes = quote == '"' && c == '\\' && position < line.Length
                && line[position] is '"' or '\\' or '$' or '`';
            word.Append(escapes ? line[position++] : c);
        }
        return position++ < line.Length;
    }
}
