using RunTests.Proxy.Sockets;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Judging;

/// <summary>The checks on what reached the backends, and on their connections.</summary>
internal static class BackendChecks
{
    public static CheckRule[] Rows { get; } =
    [
        .. new[] { "requests", "complete", "partial", "reused" }
            .Select(part => Row(part, line => Count(line, part, Matcher.ReadCount(line.Words)))),
        Row("connection", Connection),
        new("backend", "tunnel", line => [Tunnel(line)]) { MostNumber = 0 },
    ];

    public static Expectation Count(CheckLine line, string part, Matcher wanted)
    {
        var (number, path) = line.Selector;
        var nature = part == "reused" ? Nature.Solitary
            : Nature.Vague | (wanted.Matches(["0"])
                && number is null && part != "partial" ? Nature.AllowsNoArrival : Nature.None);
        return new(line.Words, Check, nature | (number is null ? Nature.None : Nature.Solitary));

        Miss? Check(Observations seen)
        {
            var count = Selected(seen, line.Selector)
                .Count(request => part switch
                {
                    "complete" => request.Message.IsComplete,
                    "partial" => !request.Message.IsComplete,
                    _ => part != "reused" || request.Reused,
                });
            var what =
                part switch { "complete" => "whole ", "partial" => "unfinished ", _ => "" }
                    + "request" + (count == 1 ? "" : "s")
                + (path.Length > 0 ? $" for {path}" : "") + (part == "reused" ? " on a used connection" : "");
            return Sayings.Compare(
                wanted, [$"{count}"], $"{(number is null ? "the backends" : $"backend {number}")} got {count} {what}");
        }
    }

    private static CheckRule Row(string part, Func<CheckLine, Expectation> read) =>
        new("backend", part, line => [read(line)]) { MostNumber = BackendTraffic.Backends, TakesPath = true };

    private static IEnumerable<BackendRequest> Selected(Observations seen, Selector selector) =>
        seen.Arrived(selector.PathEnd)
            .Where(request => selector.Number is null || request.Backend == $"{selector.Number}");

    private static Expectation Connection(CheckLine line)
    {
        Ending[] wanted = line.Words.OneOf("a state of a connection", ["open", "closed", "half-closed", "reset"]) switch
        {
            "open" => [Ending.Open],
            "closed" => [Ending.Closed, Ending.Reset],
            "half-closed" => [Ending.Closed],
            _ => [Ending.Reset],
        };
        return new(line.Words, Check, Nature.OfBackendScripts | Nature.Solitary);

        Miss? Check(Observations seen)
        {
            var arrived = Selected(seen, line.Selector).ToList();
            var endings = arrived.Select(request => request.Ending).OfType<Ending>().ToList();
            return arrived.Count == 0 ? new(seen.NothingArrived())
                : endings.Count == 0 ? new("the backend never came to wait for its connection to close")
                : endings.Except(wanted).Select(Describe).FirstOrDefault();
        }
    }

    private static Miss Describe(Ending ending) => new(ending switch
    {
        Ending.Closed => "the backend's connection was closed in good order",
        Ending.Reset => "the backend's connection was reset",
        _ => "the backend's connection stays open",
    });

    private static Expectation Tunnel(CheckLine line)
    {
        var matcher = Matcher.ReadText(line.Words);
        return new(line.Words, seen => Compare(seen.Stage.Backends.Tunnel.Bytes), Nature.OfBackendScripts);

        Miss? Compare(ReadOnlyMemory<byte> bytes) =>
            Sayings.CompareContent(matcher, "the tunnel's content at the backend", bytes, delivered: !bytes.IsEmpty);
    }
}
