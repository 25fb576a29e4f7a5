namespace RunTests.Format;

public enum Severity
{
    /// <summary>Reported by <c>--check</c> only.</summary>
    Lint,

    /// <summary>A slip: printed, and a failure under <c>--strict</c>.</summary>
    Warning,

    /// <summary>The test fails without running.</summary>
    Error,
}

/// <summary>Something wrong in a file, and where. Line 0 means the file as a whole.</summary>
public sealed record Diagnostic(
    Severity Severity, string Path, int Line, string Message, string Hint, string Source = "")
{
    public override string ToString() =>
        $"{Path}:{Math.Max(Line, 1)}: {(Severity == Severity.Error ? "error" : "warning")}: {Message}";

    /// <summary>The headline, the source line with carets under it, and the hint.</summary>
    public IEnumerable<string> Render()
    {
        const int widest = 120;
        yield return ToString();
        var source = Source.Trim();
        if (source.Length > 0)
        {
            source = source.Length > widest ? source[..widest] + "..." : source;
            var gutter = $" {Line} ";
            yield return $"{gutter}| {source}";
            yield return $"{new string(' ', gutter.Length)}| {new string('^', source.Length)}";
        }
        if (Hint.Length > 0)
        {
            yield return $" hint: {Hint}";
        }
    }
}

/// <summary>A file cannot be used. The runner shows the diagnostic, never a stack trace.</summary>
public sealed class TestFormatException(Diagnostic diagnostic) : Exception(diagnostic.ToString())
{
    public Diagnostic Diagnostic { get; } = diagnostic;
}
