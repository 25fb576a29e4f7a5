namespace RunTests.Format.LineEdits;

/// <summary>A line edit or pattern that Perl would not compile either.</summary>
public sealed class LineEditException(string message) : Exception(message);
