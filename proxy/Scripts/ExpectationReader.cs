using RunTests.Format;

namespace RunTests.Proxy.Scripts;

/// <summary>Reads <c>&lt;expect&gt;</c>. Every word must be known, so that a slip cannot turn into a pass.</summary>
public static class ExpectationReader
{
    private const int MostMessages = 100_000;

    private static readonly string[] s_subjects = ["request", "response", "backend", "connection", "tunnel", "refused"];
    private static readonly string[] s_starts = [.. s_subjects, "should", "either", "or", "end"];
    private static readonly string[] s_ofMessages = ["line", "version", "header", "trailer", "body", "json", "well-formed"];
    private static readonly string[] s_ofRequests = ["method", "target", .. s_ofMessages];
    private static readonly string[] s_ofResponses = ["status", "interim", "complete", "incomplete", "none", "timely", .. s_ofMessages];

    public static IReadOnlyList<Requirement> Read(Section section)
    {
        var requirements = new List<Requirement>();
        var lines = new Queue<Words>(Words.Of(section));
        while (lines.TryDequeue(out var words))
        {
            requirements.Add(words.OneOf("a check", s_starts) switch
            {
                "either" => ReadEither(words, lines),
                "or" or "end" => throw words.Error("this line has no \"either\"", "alternatives are written as: either ... or ... end"),
                "should" => new([[.. ReadLine(words.OneOf("a check", s_subjects), words).Select(check => check with { IsAdvice = true })]]),
                var subject => new([ReadLine(subject, words)]),
            });
        }
        return requirements.Count > 0 ? requirements : throw section.Error("<expect> checks nothing", "add a check, such as: response status 200");
    }

    private static Requirement ReadEither(Words opening, Queue<Words> lines)
    {
        opening.End();
        List<List<Expectation>> alternatives = [[]];
        while (lines.TryDequeue(out var words))
        {
            var start = words.OneOf("a check that may stand in an alternative", [.. s_subjects, "or", "end"]);
            if (start is not ("or" or "end"))
            {
                alternatives[^1].AddRange(ReadLine(start, words));
                continue;
            }
            words.End();
            if (alternatives[^1].Count == 0)
            {
                throw words.Error("the alternative before this line is empty, so it would always hold", "give it a check, or remove it");
            }
            if (start == "end")
            {
                return alternatives.Count > 1 ? new(alternatives) : throw words.Error("this \"either\" has no \"or\"", "add an alternative, or remove \"either\" and \"end\"");
            }
            alternatives.Add([]);
        }
        throw opening.Error("this \"either\" is never closed", "add a line that says: end");
    }

    private static Expectation[] ReadLine(string subject, Words words)
    {
        Expectation[] checks = subject switch
        {
            "request" => [ReadMessage(Subject.Request, s_ofRequests, words)],
            "response" => [ReadMessage(Subject.Response, s_ofResponses, words)],
            "backend" => [ReadBackend(words)],
            "connection" => [ReadConnection(words)],
            "tunnel" => [new(words.Line, Subject.Tunnel, Aspect.Body, Matcher.ReadText(words))],
            _ => [new(words.Line, Subject.Response, Aspect.Status, Matcher.ReadStatuses(words)), new(words.Line, Subject.Backend, Aspect.Requests, Matcher.AnyOf("0"))],
        };
        words.End();
        return checks;
    }

    private static Expectation ReadMessage(Subject subject, string[] aspects, Words words)
    {
        var number = words.OptionalNumber("the number of a message", MostMessages);
        var pathEnd = subject == Subject.Request ? ReadPathEnd(words) : "";
        var part = words.OneOf($"a part of a {subject.ToString().ToLowerInvariant()}", aspects);
        var name = part is "header" or "trailer" ? ReadFieldName(words) : part == "json" ? words.Next("the path of the value") : "";
        var (aspect, matcher) = part switch
        {
            "well-formed" => (Aspect.WellFormed, Matcher.AnyOf(part)),
            "timely" => (Aspect.Timely, Matcher.AnyOf(part)),
            "complete" or "none" => (Aspect.State, Matcher.AnyOf(part)),
            "incomplete" => (Aspect.State, Matcher.AnyOf("cut short", "malformed", "none")),
            "status" => (Aspect.Status, Matcher.ReadStatuses(words)),
            "interim" => (Aspect.Interim, words.Take("none") ? new(values => values.Count == 0) : Matcher.ReadStatuses(words)),
            _ => (Enum.Parse<Aspect>(part, ignoreCase: true), name.Length > 0 ? Matcher.ReadField(words) : Matcher.ReadText(words)),
        };
        return new(words.Line, subject, aspect, matcher) { Number = number, PathEnd = pathEnd, Name = name };
    }

    private static Expectation ReadBackend(Words words)
    {
        var number = words.OptionalNumber("the number of a backend", ScriptReader.Backends);
        var pathEnd = ReadPathEnd(words);
        var aspect = Enum.Parse<Aspect>(words.OneOf("something to count", ["requests", "complete", "reused"]), ignoreCase: true);
        return new(words.Line, Subject.Backend, aspect, Matcher.ReadCount(words)) { Number = number, PathEnd = pathEnd };
    }

    private static Expectation ReadConnection(Words words)
    {
        var number = words.OptionalNumber("the number of a connection", ScriptReader.MostConnections) ?? 1;
        var state = words.OneOf("a state of a connection", ["open", "closed", "clean"]);
        return new(words.Line, Subject.Connection, Aspect.State, state == "clean" ? Matcher.AnyOf("open", "closed") : Matcher.AnyOf(state)) { Number = number };
    }

    private static string ReadPathEnd(Words words) => words.Peek.StartsWith('/') ? words.Next("the path") : "";

    private static string ReadFieldName(Words words)
    {
        var name = words.Next("the name of the field");
        return name.Contains(':') ? throw words.Error($"\"{name}\" is not the name of a field", "leave out the colon") : name;
    }
}
