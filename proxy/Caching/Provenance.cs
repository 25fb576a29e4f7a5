using RunTests.Format;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Caching;

/// <summary>How a client came by a response.</summary>
internal enum Source
{
    /// <summary>It was stored, and no backend confirmed it for this request.</summary>
    Cache,

    /// <summary>A backend gave it for this request.</summary>
    Backend,

    /// <summary>It was stored, and a backend confirmed it for this request with a 304.</summary>
    Revalidation,

    /// <summary>No backend gave it.</summary>
    Proxy,
}

/// <summary>Where a response came from. It rests on what the backends did, and not on what the cache says.</summary>
/// <param name="Origin">The request whose answer it is; null if that cannot be told.</param>
internal sealed record Provenance(Source Source, BackendRequest? Origin)
{
    /// <summary>Why it is no faithful copy of any answer; null if it is one.</summary>
    public string? Damage { get; private init; }

    public static Provenance Of(Reply reply, Observations seen)
    {
        var answers = seen.Stage.State<Answers>();
        var meanwhile = seen.Requests.Take(reply.Arrivals).ToList();
        var stamp = Answers.StampOn(reply.Final);
        var earlier = seen.Client.Replies.TakeWhile(other => !ReferenceEquals(other, reply)).ToList();
        var isConfirmed = meanwhile.Exists(request => answers.WasConfirmed(request, earlier.Count));

        // Without a stamp, as in a 304 that the cache made, it is taken for the latest answer that could have led to
        // it.
        var origin = stamp is not null
            ? answers.RequestOf(stamp)
            : seen.Requests.Take(..reply.Arrivals.End).LastOrDefault(request => CouldLeadTo(request, reply.Final));
        if (origin is null)
        {
            return stamp is not null ? new(Source.Cache, null) { Damage = "was given for another resource" }
                : new(isConfirmed && reply.Final.Status == 304 ? Source.Backend : Source.Proxy, null);
        }

        // Of clients that wait for one fetch, only the first has the response from the backend.
        var isNew = meanwhile.Exists(request => ReferenceEquals(request, origin))
            && (stamp is null || !earlier.Exists(other => Answers.StampOn(other.Final) == stamp));
        var source = isNew ? Source.Backend : isConfirmed ? Source.Revalidation : Source.Cache;
        var isChanged = stamp is not null && answers.ContentOf(stamp) is { } sent
            && HasAllContent(reply, origin.Response!)
            && Latin1.Text(reply.Final.Body.Span) != sent;
        return new(source, origin) { Damage = isChanged ? "has other content than the backend sent" : null };
    }

    private static bool CouldLeadTo(BackendRequest request, HttpMessage response) =>
        request.Response?.Status is { } status and not 304
        && (status == response.Status || (status == 200 && response.Status is 206 or 304));

    /// <summary>
    /// A proxy may cut a range, apply a coding, or put a page of its own in a redirection or an error.
    /// </summary>
    private static bool HasAllContent(Reply reply, HttpMessage sent) =>
        reply is { Final: { Status: 200, IsComplete: true } } && reply.Request?.Invoke().Method != "HEAD"
        && reply.Final.Header("Content-Encoding").SequenceEqual(sent.Header("Content-Encoding"));
}
