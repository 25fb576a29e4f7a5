using RunTests.Format;

namespace RunTests.Proxy.Scripts;

/// <summary>What an <c>on</c> line asks of a request.</summary>
public enum Trigger
{
    Any,
    PathEnd,
    Method,
    Version,
    Field,
    Backend,
}

/// <summary>The steps that answer the requests which match a trigger.</summary>
public sealed record ScriptedReply(Trigger Trigger, string Value, IReadOnlyList<Step> Steps)
{
    /// <summary>The reply starts once the header section is in, without waiting for the content.</summary>
    public bool IsEarly => Steps is [{ Verb: Verb.Early }, ..];
}

/// <summary>Reads <c>&lt;backend&gt;</c>: steps for any request, then blocks that each start with <c>on</c>.</summary>
public static class BackendScript
{
    /// <summary>The replies in the order in which they are tried.</summary>
    public static IReadOnlyList<ScriptedReply> Read(Section section)
    {
        var lines = Words.Of(section).ToList();
        var replies = new List<ScriptedReply>();
        var general = Block(lines, 0);
        for (var next = general.Count; next < lines.Count;)
        {
            var block = Block(lines, next + 1);
            replies.Add(ReadReply(lines[next], block));
            next += block.Count + 1;
        }
        return general.Count == 0 ? replies : [.. replies, new(Trigger.Any, "", ScriptReader.ReadBackend(general))];
    }

    private static List<Words> Block(List<Words> lines, int start) => [.. lines.Skip(start).TakeWhile(words => words.Peek != "on")];

    private static ScriptedReply ReadReply(Words opening, List<Words> block)
    {
        opening.Take("on");
        var (trigger, value) = opening.Next("the condition") switch
        {
            "backend" => (Trigger.Backend, $"{opening.Number("the number of a backend", 1, ScriptReader.Backends)}"),
            ['/', ..] path => (Trigger.PathEnd, path),
            [.. var name, ':'] => (Trigger.Field, name),
            var word when word is "HTTP/1.0" or "HTTP/1.1" => (Trigger.Version, word),
            var word when word.All(letter => char.IsAsciiLetterUpper(letter) || letter == '-') => (Trigger.Method, word),
            var word => throw opening.Error($"\"{word}\" is not a condition", "give the end of a path (/next), a method (POST), a version (HTTP/1.0), a field (Upgrade:) or a backend (backend 2)"),
        };
        opening.End();
        return block.Count > 0 ? new(trigger, value, ScriptReader.ReadBackend(block)) : throw opening.Error("this reply has no steps", "add the lines that the backend sends");
    }
}
