namespace RunTests.Format;

/// <summary>
/// A line with its line end, and the number of the line in the file that it came from. A large generated body is one
/// such "line".
/// </summary>
public readonly record struct SourceLine(string Text, int Number)
{
    public static List<SourceLine> Split(string text) =>
        [.. Latin1.Lines(text).Select((line, index) => new SourceLine(line, index + 1))];
}
