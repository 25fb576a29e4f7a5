namespace RunTests.Format;

/// <summary>Bounds on what a test may ask for. All are far above real use; the manual lists them.</summary>
public static class Limits
{
    private const int Mebibyte = 1024 * 1024;

    /// <summary>Bytes in a test file or a file that it includes.</summary>
    public const int FileSize = 256 * Mebibyte;

    /// <summary>Bytes in a test after preprocessing.</summary>
    public const int Expansion = 512 * Mebibyte;

    /// <summary>Lines in a test, before and after preprocessing.</summary>
    public const int Lines = 5_000_000;

    /// <summary>Sections in a test.</summary>
    public const int Sections = 10_000;

    /// <summary>Slips in the tags of one file. Past that it is most likely no test at all.</summary>
    public const int Findings = 200;

    /// <summary>Depth of <c>%if</c> and of includes.</summary>
    public const int Nesting = 64;

    /// <summary>Bytes that the servers record for one test.</summary>
    public const int Transcript = 512 * Mebibyte;

    /// <summary>Bytes in an output file that is compared in memory.</summary>
    public const int Output = 512 * Mebibyte;

    /// <summary>Time for one pattern on one line.</summary>
    public static TimeSpan PatternTime => TimeSpan.FromSeconds(5);

    public static string Describe(int bytes) => $"{bytes / Mebibyte} MiB";
}
