using RunTests.Proxy.Scripts;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Backends;

/// <summary>A request that a backend is about to answer.</summary>
/// <param name="Number">Its place among the test's requests, from 1; 0 for a health check.</param>
internal sealed record Arrival(BackendRequest Request, int Number, Stage Stage)
{
    public bool IsHealthCheck => Number == 0;
}

/// <summary>One thing that an <c>on</c> line asks of a request.</summary>
internal sealed record Condition(Func<Arrival, bool> Holds)
{
    /// <summary>The reply is for the proxy's health checks, and not for the test's requests.</summary>
    public bool IsHealthCheck { get; init; }

    public string? PathEnd { get; init; }

    public string? Method { get; init; }

    public string? Field { get; init; }

    public string? Signal { get; init; }

    /// <summary>Whether it holds depends on what else the proxy is doing.</summary>
    public bool IsSolitary { get; init; }
}

/// <summary>A row of the table of conditions that start with a word.</summary>
internal sealed record ConditionRule(string Word, Func<Words, Condition> Read);

/// <summary>Reads the conditions of an <c>on</c> line.</summary>
internal static class Conditions
{
    public static ConditionRule[] Rows { get; } =
    [
        new("backend", words => AtBackend($"{words.Number("the number of a backend", 1, BackendTraffic.Backends)}")),
        new("request", words => Numbered(words.Number("the number of a request", 1, int.MaxValue))),
        new("reused", _ => new(arrival => arrival.Request.Reused) { IsSolitary = true }),
        new("health", _ => new(_ => true) { IsHealthCheck = true, IsSolitary = true }),
        new("after", words => Signalled(words.Next("the name of the signal"), raised: true)),
        new("until", words => Signalled(words.Next("the name of the signal"), raised: false)),
    ];

    public static List<Condition> Read(Words words, IReadOnlyList<ConditionRule> rules)
    {
        var conditions = new List<Condition>();
        do
        {
            conditions.Add(words.Next("the condition") switch
            {
                var word when rules.FirstOrDefault(rule => rule.Word == word) is { } rule => rule.Read(words),
                ['/', ..] path => new(arrival => arrival.Request.Message.Path.EndsWith(path)) { PathEnd = path },
                [.. var name, ':'] => WithField(name, words.AtEnd ? null : words.Rest("the value")),
                var word when word is "HTTP/1.0" or "HTTP/1.1" =>
                    new(arrival => arrival.Request.Message.Version == word),
                var word when word.All(letter => char.IsAsciiLetterUpper(letter) || letter == '-') =>
                    new(arrival => arrival.Request.Message.Method == word) { Method = word },
                var word => throw words.Error(
                    $"\"{word}\" is not a condition",
                    "give the end of a path (/next), a method (POST), a version (HTTP/1.0), a field (Upgrade:), "
                    + $"or one of: {string.Join(", ", rules.Select(rule => rule.Word))}"),
            });
        }
        while (!words.AtEnd);
        return conditions;
    }

    private static Condition AtBackend(string backend) =>
        new(arrival => arrival.Request.Backend == backend) { IsSolitary = true };

    private static Condition Numbered(int number) => new(arrival => arrival.Number == number);

    private static Condition Signalled(string name, bool raised) =>
        new(arrival => arrival.Stage.Signals.PlaceOf(name).HasValue == raised) { Signal = name };

    private static Condition WithField(string name, string? text) =>
        new(arrival => arrival.Request.Message.Header(name).Exists(value => value.Contains(text ?? "")))
        {
            Field = name,
        };
}
