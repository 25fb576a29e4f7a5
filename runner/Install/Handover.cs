using System.Text;

namespace RunTests.Runner.Install;

/// <summary>
/// The lines that make <c>runtests.pl</c> hand its arguments over to this program. They go into the script itself,
/// so there is no backup to lose or to grow stale, and taking them out gives back the very same bytes.
/// </summary>
internal static class Handover
{
    private const string First = "# Start of the lines from: runtests --drop-in";
    private const string Last = "# End of the lines from: runtests --drop-in";

    /// <summary>The script with the lines for this command, in place of any that it had.</summary>
    /// <exception cref="InvalidDataException">The script's lines were edited, so their end is unknown.</exception>
    public static string Add(string script, IEnumerable<string> command)
    {
        var plain = Remove(script);
        var afterInterpreter = plain.StartsWith("#!", StringComparison.Ordinal) ? plain.IndexOf('\n') + 1 : 0;
        return plain.Insert(afterInterpreter, Lines(command));
    }

    /// <exception cref="InvalidDataException">The script's lines were edited, so their end is unknown.</exception>
    public static string Remove(string script)
    {
        var start = script.IndexOf(First, StringComparison.Ordinal);
        if (start < 0)
        {
            return script;
        }
        var last = script.IndexOf(Last, start, StringComparison.Ordinal);
        if (last < 0)
        {
            throw new InvalidDataException($"the line '{Last}' is missing; remove what is left of those lines by hand");
        }
        var feed = script.IndexOf('\n', last);
        return script[..start] + (feed < 0 ? "" : script[(feed + 1)..]);
    }

    // CURL_TESTNUM is set inside a test, and a test that runs the script is about the script.
    // On Windows, exec returns to the caller before the program has ended.
    private static string Lines(IEnumerable<string> command) => $$"""
        {{First}}
        BEGIN {
            if(!$ENV{RUNTESTS_USE_PERL} && !defined $ENV{CURL_TESTNUM}) {
                my @runner = ({{string.Join(", ", command.Select(PerlString))}});
                require File::Basename;
                $ENV{srcdir} = File::Basename::dirname(__FILE__) if(!defined $ENV{srcdir});
                if($^O ne 'MSWin32') {
                    exec { $runner[0] } @runner, @ARGV;
                }
                elsif(-f $runner[0] && (system { $runner[0] } @runner, @ARGV) != -1) {
                    exit($? == 0 ? 0 : ($? >> 8) || 1);
                }
                print STDERR __FILE__, ": cannot run $runner[0]: $!\n",
                    "Run 'runtests --drop-in' again, or set RUNTESTS_USE_PERL=1.\n";
                exit 2;
            }
        }
        {{Last}}

        """.ReplaceLineEndings("\n");

    private static string PerlString(string text) =>
        $"\"{string.Concat(Encoding.UTF8.GetBytes(text).Select(Escaped))}\"";

    private static string Escaped(byte code) =>
        char.IsAsciiLetterOrDigit((char)code) || "/._-:"u8.Contains(code) ? $"{(char)code}" : $@"\x{code:x2}";
}
