using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting;

/// <summary>Lines up cells in columns.</summary>
internal static class TextTable
{
    public static IEnumerable<string> Lines(IEnumerable<string[]> cells)
    {
        var rows = cells.Select(row => row.Select(SafeText.Of).ToArray()).ToList();
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToList();
        return rows
            .Select(row => string.Join("   ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
    }
}
