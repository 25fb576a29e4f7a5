using RunTests.Format;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Backends;

/// <summary>The steps that answer the requests which meet all of some conditions.</summary>
/// <param name="Opening">Its <c>on</c> line; null if it answers all other requests.</param>
internal sealed record ScriptedReply(Words? Opening, IReadOnlyList<Condition> Conditions, IReadOnlyList<Step> Steps)
{
    /// <summary>The reply starts once the header section is in, without waiting for the content.</summary>
    public bool IsEarly => Steps is [var first, ..] && first.Has(Traits.Early);

    public bool IsForHealthChecks => Conditions.Any(condition => condition.IsHealthCheck);
}

/// <summary>
/// A <c>&lt;backend&gt;</c> section: steps for any request, then blocks that each start with <c>on</c>.
/// </summary>
/// <param name="Replies">In the order in which they are tried.</param>
internal sealed record BackendScript(IReadOnlyList<ScriptedReply> Replies)
{
    /// <summary>Every request is echoed.</summary>
    public static BackendScript Empty { get; } = new([]);

    /// <summary>The test's <c>&lt;data&gt;</c>, which answers what no reply does.</summary>
    public string Data { get; init; } = "";

    public IEnumerable<Step> Steps => Replies.SelectMany(reply => reply.Steps);

    /// <summary>It answers some request of the client's.</summary>
    public bool Answers => Data.Length > 0 || Replies.Any(reply => !reply.IsForHealthChecks);

    public static BackendScript Read(Section section, ScriptReader steps, IReadOnlyList<ConditionRule> conditions)
    {
        var lines = Words.Of(section).ToList();
        var replies = new List<ScriptedReply>();
        var general = Block(0);
        for (var next = general.Count; next < lines.Count;)
        {
            var (opening, block) = (lines[next], Block(next + 1));
            opening.Take("on");
            var asked = Conditions.Read(opening, conditions);
            replies.Add(block.Count > 0
                ? new(opening, asked, steps.Read(block))
                : throw opening.Error("this reply has no steps", "add the lines that the backend sends"));
            next += block.Count + 1;
        }
        return new(general.Count == 0 ? replies : [.. replies, new(null, [], steps.Read(general))]);

        List<Words> Block(int start) => [.. lines.Skip(start).TakeWhile(words => words.Peek != "on")];
    }

    /// <summary>Null if the request is to be echoed.</summary>
    public ScriptedReply? ReplyTo(Arrival arrival) =>
        Replies.FirstOrDefault(reply =>
            reply.IsForHealthChecks == arrival.IsHealthCheck
                && reply.Conditions.All(condition => condition.Holds(arrival)))
        ?? (Data.Length == 0 || arrival.IsHealthCheck ? null : DataReply(arrival.Request.Message));

    private ScriptedReply DataReply(HttpMessage request)
    {
        var reader = MessageReader.ForResponse(request.Method);
        reader.Feed(Latin1.Bytes(Data));
        var send = Step.Send(Words.None, Payload.Of(Data));

        // As with the HTTP mock, a reply that does not say where it ends is ended by closing.
        var isWhole = reader.Message.IsComplete && !Data.Contains("swsclose");
        return new(null, [], isWhole ? [send] : [send, BackendSteps.Close(Words.None)]);
    }
}
