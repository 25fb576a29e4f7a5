using RunTests.Format.LineEdits;

namespace RunTests.Format.Schema;

/// <summary>One line of <c>&lt;strip&gt;</c>, <c>&lt;strippart&gt;</c> or <c>&lt;stripfile&gt;</c>.</summary>
/// <param name="Perl">A Perl statement that does the same to <c>$_</c>.</param>
/// <param name="Apply">
/// Maps a line to its replacement, or to "" to drop it. Null if only perl can run the statement.
/// </param>
public sealed record LineFilter(Section Section, SourceLine Line, string Perl, Func<string, string>? Apply)
{
    /// <summary>The filters in a section of any kind.</summary>
    public static IReadOnlyList<LineFilter> In(Section section) =>
        section.Name == "strip" ? Dropping(section)
            : section.Name.StartsWith("strip", StringComparison.Ordinal) ? Editing(section)
            : [];

    /// <summary>Reads a section of patterns, each of which drops the lines that it matches.</summary>
    public static IReadOnlyList<LineFilter> Dropping(Section? section) => Read(section, (line, pattern) =>
    {
        var regex = PerlPattern.Compile(pattern);
        var perl = $"my $pattern = pack('H*', '{Convert.ToHexString(Latin1.Bytes(pattern))}'); $_ = '' if /$pattern/";
        return new LineFilter(section!, line, perl, regex is null ? null : text => regex.IsMatch(text) ? "" : text);
    });

    /// <summary>Reads a section of Perl statements.</summary>
    public static IReadOnlyList<LineFilter> Editing(Section? section) => Read(section, (line, perl) =>
        new LineFilter(section!, line, perl, LineEdit.Parse(perl) is { } edit ? edit.Apply : null));

    // A blank pattern would match, and so drop, every line on both sides of the comparison.
    private static List<LineFilter> Read(Section? section, Func<SourceLine, string, LineFilter> compile) =>
    [
        .. (section?.Lines ?? []).Where(line => !string.IsNullOrWhiteSpace(line.Text)).Select(line =>
        {
            try
            {
                return compile(line, LineEnds.Chomp(line.Text));
            }
            catch (LineEditException error)
            {
                throw section!.Error(
                    $"the line edit does not compile: {error.Message}", $"each line of <{section.Name}> is Perl", line);
            }
        }),
    ];
}
