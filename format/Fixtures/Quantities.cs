using System.Globalization;

namespace RunTests.Format.Fixtures;

/// <summary>Whole numbers with a unit. Each function gives null for anything else.</summary>
public static class Quantities
{
    public const string DurationHint = "give a whole number with d, h, mi, s or ms, of at most 24 days";

    /// <summary>Timers count milliseconds in 31 bits.</summary>
    private const long LongestDuration = 24L * 86_400_000;

    private static readonly (string Unit, long Factor)[] s_milliseconds =
    [
        ("", 1000), ("ms", 1), ("s", 1000), ("mi", 60_000), ("h", 3_600_000), ("d", 86_400_000),
    ];
    private static readonly (string Unit, long Factor)[] s_bytes =
    [
        ("", 1),
        ("K", 1L << 10),
        ("M", 1L << 20),
        ("G", 1L << 30),
    ];

    /// <summary>Seconds, unless <c>d</c>, <c>h</c>, <c>mi</c> or <c>ms</c> follows.</summary>
    public static TimeSpan? Duration(string text) => Scale(text, s_milliseconds, LongestDuration) is { } count
        ? TimeSpan.FromMilliseconds(count)
        : null;

    /// <summary>Bytes, unless <c>K</c>, <c>M</c> or <c>G</c> follows.</summary>
    public static long? Size(string text) => Scale(text, s_bytes, long.MaxValue);

    private static long? Scale(string text, (string Unit, long Factor)[] units, long most)
    {
        var digits = text.TakeWhile(char.IsAsciiDigit).Count();
        var factor =
            Array.Find(units, row => row.Unit.Equals(text[digits..], StringComparison.OrdinalIgnoreCase)).Factor;
        return factor > 0 && long.TryParse(text.AsSpan(0, digits), NumberStyles.None, null, out var count)
                && count <= most / factor
            ? count * factor
            : null;
    }
}
