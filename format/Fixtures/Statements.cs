namespace RunTests.Format.Fixtures;

/// <summary>Reads a section in which each line is a statement of a few words.</summary>
internal static class Statements
{
    /// <param name="read">Gives null for words that make no sense.</param>
    /// <param name="hint">How to write a line.</param>
    /// <exception cref="TestFormatException">
    /// A line makes no sense, or there is none: an empty check must not pass.
    /// </exception>
    public static List<T> Read<T>(Section section, string hint, Func<string[], SourceLine, T?> read)
        where T : class
    {
        var statements = section.Entries.Where(line => line.Text[0] != '#')
            .Select(line => read(line.Text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries), line)
                ?? throw section.Error($"<{section.Name}> cannot use this line", hint, line))
            .ToList();
        return statements.Count > 0 ? statements : throw section.Error($"<{section.Name}> is empty", hint);
    }
}
