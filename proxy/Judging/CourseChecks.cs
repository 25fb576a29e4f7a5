using RunTests.Proxy.Client;

namespace RunTests.Proxy.Judging;

/// <summary>
/// The checks on the course of the scripts: the client's connections and tunnel, and the order of signals.
/// </summary>
internal static class CourseChecks
{
    public static CheckRule[] Rows { get; } =
    [
        Connection("open", "open"),
        Connection("closed", "closed"),
        Connection("clean", "open", "closed"),
        new("tunnel", "", line => [Tunnel(line)]),
        new("signal", "", line => [Signal(line)]),
        new("order", "", line => [Order(line)]),
        Kind("reverse"),
        Kind("forward"),
    ];

    private static CheckRule Connection(string part, params string[] states) => new(
        "connection",
        part,
        line =>
        [
            new(
                line.Words,
                seen => seen.Client.Connections.TryGetValue(line.Selector.Number ?? 1, out var state)
                    ? Sayings.Compare(Matcher.AnyOf(states), [state], $"the connection is {state}")
                    : seen.Unmade("the connection was not probed"),
                Nature.Vague),
        ])
    { MostNumber = ClientPlayer.MostConnections };

    private static Expectation Tunnel(CheckLine line)
    {
        var matcher = Matcher.ReadText(line.Words);
        return new(line.Words, seen => Compare(seen.Client.Tunnel.Bytes));

        Miss? Compare(ReadOnlyMemory<byte> bytes) =>
            Sayings.CompareContent(matcher, "the tunnel's content", bytes, delivered: !bytes.IsEmpty);
    }

    private static Expectation Signal(CheckLine line)
    {
        var name = line.Words.Next("the name of the signal");
        line.Words.OneOf("a state of a signal", ["raised"]);
        return new(line.Words, seen => Unraised(seen, name), Nature.OfBackendScripts) { Signals = [name] };
    }

    /// <summary>
    /// The first signal must have been raised. The second need not, since it is often held back until the first.
    /// </summary>
    private static Expectation Order(CheckLine line)
    {
        var first = line.Words.Next("the name of a signal");
        line.Words.OneOf("the word between two signals", ["before"]);
        var second = line.Words.Next("the name of a signal");
        return first == second
            ? throw line.Words.Error("a signal cannot come before itself", "name two signals")
            : new(line.Words, Check, Nature.OfBackendScripts) { Signals = [first, second] };

        Miss? Check(Observations seen) =>
            (seen.Stage.Signals.PlaceOf(second) ?? int.MaxValue) < (seen.Stage.Signals.PlaceOf(first) ?? int.MaxValue)
                ? new($"\"{second}\" came before \"{first}\"")
                : Unraised(seen, first);
    }

    private static Miss? Unraised(Observations seen, string name) =>
        seen.Stage.Signals.PlaceOf(name) is null ? new($"\"{name}\" was never signalled") : null;

    /// <summary>For an alternative that the RFC allows to only one kind of intermediary.</summary>
    private static CheckRule Kind(string kind) => new(
        "target",
        kind,
        line =>
        [
            new(line.Words, seen =>
                seen.IsReverse == (kind == "reverse") ? null : new($"the target is not a {kind} proxy"), Nature.Vague),
        ])
    { MostNumber = 0 };
}
