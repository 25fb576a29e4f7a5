using System.Globalization;
using RunTests.Format.Fixtures;

namespace RunTests.Servers.Fixtures.Handlers;

internal enum BodyError
{
    None,
    Timeout,
    Reset,
}

/// <summary>The response that a query of <c>/curltest/tweak</c> asks for.</summary>
internal sealed record Tweak
{
    private const int LargestChunk = 16 * 1024 * 1024;

    public int Status { get; init; } = 200;

    public int Chunks { get; init; } = 3;

    public int ChunkSize { get; init; } = 16 * 1024;

    /// <summary>Before each chunk.</summary>
    public TimeSpan ChunkDelay { get; init; }

    /// <summary>Before the head.</summary>
    public TimeSpan Delay { get; init; }

    public BodyError BodyError { get; init; }

    public string Id { get; init; } = "none";

    /// <summary>Reads a query, with or without its question mark. Gives the tweak, or else what is wrong.</summary>
    public static (Tweak? Tweak, string? Problem) Parse(string query)
    {
        var tweak = new Tweak();
        foreach (var pair in query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = pair.Split('=', 2);
            var (changed, wanted) = tweak.With(parts[0], Uri.UnescapeDataString(parts.ElementAtOrDefault(1) ?? ""));
            if (changed is null)
            {
                return (null, $"bad parameter {pair}: {wanted}");
            }
            tweak = changed;
        }
        return (tweak, null);
    }

    private static int? Number(string text, int least, int most) =>
        int.TryParse(text, NumberStyles.None, null, out var number) && number >= least && number <= most
            ? number
            : null;

    private (Tweak? Changed, string Wanted) With(string name, string value) => name switch
    {
        "status" => (
            Number(value, 200, 999) is { } status ? this with { Status = status } : null,
            "give a number from 200 to 999"),
        "chunks" => (
            Number(value, 0, int.MaxValue) is { } chunks ? this with { Chunks = chunks } : null, "give a whole number"),
        "chunk_size" => (
            Number(value, 0, LargestChunk) is { } size ? this with { ChunkSize = size } : null,
            $"give a number from 0 to {LargestChunk}"),
        "chunk_delay" => (
            Quantities.Duration(value) is { } pause ? this with { ChunkDelay = pause } : null, Quantities.DurationHint),
        "delay" =>
            (Quantities.Duration(value) is { } delay ? this with { Delay = delay } : null, Quantities.DurationHint),
        "body_error" => (
            value is "timeout" or "reset"
                ? this with { BodyError = value == "reset" ? BodyError.Reset : BodyError.Timeout }
                : null,
            "give timeout or reset"),
        "id" =>
            (value.AsSpan().ContainsAnyExceptInRange(' ', '~') ? null : this with { Id = value }, "give printable ASCII"),
        _ => (null, "the parameters are status, chunks, chunk_size, chunk_delay, delay, body_error and id"),
    };
}
