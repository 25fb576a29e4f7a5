using RunTests.Format;

namespace RunTests.Proxy.Scripts;

/// <summary>Reads the steps of <c>&lt;raw&gt;</c> and <c>&lt;backend&gt;</c>, with each <c>repeat</c> unrolled.</summary>
public static class ScriptReader
{
    /// <summary>How many backends a target is given.</summary>
    public const int Backends = 3;

    public const int MostConnections = 64;

    private const int MostSteps = 100_000;
    private const int LongestPause = 600_000;

    private static readonly string[] s_common = [">", "send", "body", "chunked", "trickle", "pause", "signal", "await", "close", "reset", "repeat", "end"];
    private static readonly string[] s_client = [.. s_common, "request", "get", "read", "half-close", "probe", "tunnel", "connection", "stop", "start"];
    private static readonly string[] s_backend = [.. s_common, "on", "early", "mirror"];

    public static IReadOnlyList<Step> ReadClient(Section section)
    {
        var steps = Read(Words.Of(section), s_client);
        return steps.Count > 0 ? steps : throw section.Error("<raw> has no steps", "the shortest script is: get /path");
    }

    internal static IReadOnlyList<Step> ReadBackend(IEnumerable<Words> lines) => Read(lines, s_backend);

    private static List<Step> Read(IEnumerable<Words> lines, string[] verbs)
    {
        var steps = new List<Step>();
        var loops = new Stack<(Words Opening, int Start, int Times)>();
        foreach (var words in lines)
        {
            switch (words.OneOf("a step", verbs))
            {
                case "repeat":
                    loops.Push((words, steps.Count, words.Number("a count", 1, MostSteps)));
                    break;
                case "end":
                    var loop = loops.Count > 0 ? loops.Pop() : throw words.Error("this \"end\" has no \"repeat\"", "remove it");
                    Unroll(steps, loop.Start, loop.Times, loop.Opening);
                    break;
                case "early" when steps.Count > 0:
                    throw words.Error("\"early\" must be the first step of its reply", "move it up");
                case var verb:
                    steps.AddRange(ReadSteps(verb, words));
                    break;
            }
            words.End();
        }
        return loops.Count == 0 ? steps : throw loops.Peek().Opening.Error("this \"repeat\" is never closed", "add a line that says: end");
    }

    private static void Unroll(List<Step> steps, int start, int times, Words opening)
    {
        var body = steps[start..];
        if (start + ((long)body.Count * times) > MostSteps)
        {
            throw opening.Error($"the script is over the limit of {MostSteps} steps", "repeat less");
        }
        steps.AddRange(Enumerable.Repeat(body, times - 1).SelectMany(copy => copy));
    }

    private static Step[] ReadSteps(string verb, Words words) => verb switch
    {
        ">" => [Send(Payload.Of((words.AtEnd ? "" : Payload.Unescape(words.Rest("the line"), words)) + "\r\n"))],
        "send" => [Send(Payload.Read(words))],
        "body" => WithLength(Payload.Read(words)),
        "chunked" => [ReadChunked(words)],
        "request" => [ReadRequest(words.Next("the method"), words)],
        "get" => [ReadRequest("GET", words), Send(Payload.Of("\r\n")), new(Verb.Read)],
        "read" => [ReadRead(words)],
        "pause" => [new(Verb.Pause) { Number = words.Number("a time in milliseconds", 0, LongestPause) }],
        "signal" => [new(Verb.Signal) { Name = words.Next("the name of the signal") }],
        "await" => [new(Verb.Await) { Name = words.Next("the name of the signal") }],
        "connection" => [new(Verb.Connection) { Number = words.Number("the number of a connection", 1, MostConnections) }],
        "stop" => [ReadBackendStep(Verb.StopBackend, words)],
        "start" => [ReadBackendStep(Verb.StartBackend, words)],
        _ => [new(Enum.Parse<Verb>(verb.Replace("-", ""), ignoreCase: true))],
    };

    private static Step Send(Payload data) => new(Verb.Send) { Data = data };

    private static Step[] WithLength(Payload content) => [Send(content.LengthField()), Send(content)];

    private static Step ReadChunked(Words words)
    {
        var size = words.Number("a chunk size", 1, Payload.Largest);
        return Send(Payload.Read(words).InChunks(size));
    }

    private static Step ReadRequest(string method, Words words)
    {
        var step = new Step(Verb.Request) { Name = method, Target = Payload.Unescape(words.Next("the target"), words) };
        return words.Peek.StartsWith("HTTP/") ? step with { Version = words.Next("the version") } : step;
    }

    private static Step ReadRead(Words words)
    {
        if (words.OptionalNumber("a count of bytes", Payload.Largest) is { } count)
        {
            return new(Verb.ReadBytes) { Number = count };
        }
        return new(words.AtEnd ? Verb.Read : words.OneOf("something to read", ["head", "all"]) == "head" ? Verb.ReadHead : Verb.ReadAll);
    }

    private static Step ReadBackendStep(Verb verb, Words words)
    {
        words.OneOf("something to stop or start", ["backend"]);
        return new(verb) { Number = words.Number("the number of a backend", 1, Backends) };
    }
}
