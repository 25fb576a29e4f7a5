namespace RunTests.Format.LineEdits;

/// <summary>The flags that change what a Perl pattern means.</summary>
[Flags]
internal enum PatternModifiers
{
    None = 0,
    IgnoreCase = 1,
    Multiline = 2,
    DotMatchesNewline = 4,
    Extended = 8,
    NoCapture = 16,
}
