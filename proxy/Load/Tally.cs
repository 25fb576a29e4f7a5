using System.Collections.Concurrent;
using RunTests.Format;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Messages;

namespace RunTests.Proxy.Load;

/// <summary>What can happen to an exchange in sustained traffic.</summary>
internal enum Mishap
{
    /// <summary>It got no answer from a backend.</summary>
    Lost,

    /// <summary>It was lost after it had reached a backend.</summary>
    Cut,

    /// <summary>One side got content that was not its own.</summary>
    Crossed,

    /// <summary>A POST was delivered twice, or a response was.</summary>
    Doubled,
}

/// <summary>What became of one test's sustained traffic.</summary>
internal sealed class Tally
{
    private readonly ConcurrentDictionary<Mishap, string> _first = new();
    private int _visits;
    private int _spoiled;

    public int Visits => _visits;

    /// <summary>The visits with a mishap.</summary>
    public int Spoiled => _spoiled;

    /// <summary>One for each <c>traffic</c> step.</summary>
    public List<Trend> Trends { get; } = [];

    /// <summary>The traffic that runs beside the script; null if there is none.</summary>
    public Crowd? Background { get; set; }

    /// <summary>How it first came about; null if it never did.</summary>
    public string? First(Mishap mishap) => _first.GetValueOrDefault(mishap);

    /// <returns>False if the visit had a mishap.</returns>
    public bool Add(Visit visit, string path, Observations seen)
    {
        var mishaps = Enumerable.Range(1, visit.Answers).SelectMany(exchange => Judge(path, exchange, seen)).ToList();
        mishaps.ForEach(found => _first.TryAdd(found.Mishap, found.Saw));
        Interlocked.Increment(ref _visits);
        Interlocked.Add(ref _spoiled, Math.Sign(mishaps.Count));
        return mishaps.Count == 0;
    }

    private static IEnumerable<(Mishap Mishap, string Saw)> Judge(string path, int exchange, Observations seen)
    {
        var own = Latin1.Bytes(Visit.Content(path, exchange));
        var arrived = seen.Arrived($"{path}/{exchange}").Select(request => request.Message).ToList();
        var posts = arrived.FindAll(request => request is { Method: "POST", IsComplete: true });
        if (posts.Count > 1)
        {
            yield return (Mishap.Doubled, "a POST was delivered twice");
        }
        var response = seen.Client.Replies.ElementAtOrDefault(exchange - 1)?.Final;
        var isTunnel = response?.Status == 101;
        var content = isTunnel ? seen.Client.Tunnel.Bytes : response?.Body ?? default;
        if (Loss(response, seen, isTunnel && content.Length < own.Length) is { } loss)
        {
            yield return (Mishap.Lost, $"a request was lost: {loss}");
            if (arrived.Count > 0)
            {
                yield return (Mishap.Cut, $"a request that reached a backend was lost: {loss}");
            }
        }
        else if (exchange > 1 && Latin1.Text(content.Span) == Visit.Content(path, exchange - 1))
        {
            yield return (Mishap.Doubled, "a response was delivered twice");
        }
        else if (!content.Span.SequenceEqual(own))
        {
            yield return (Mishap.Crossed, "a client got content that was not its own");
        }
        else if (isTunnel && !seen.Stage.Backends.Tunnel.Bytes.Span.SequenceEqual(own))
        {
            yield return (Mishap.Crossed, "a backend's tunnel got content that was not its own");
        }
        if (posts.Exists(post => !post.Body.Span.SequenceEqual(own)))
        {
            yield return (Mishap.Crossed, "a request arrived with content that was not its own");
        }
    }

    private static string? Loss(HttpMessage? response, Observations seen, bool tunnelIsCut) => response switch
    {
        null when seen.Client.Refusal is not null => "the client cannot connect",
        null => "there is no response",
        { IsComplete: false } => Sayings.Unfinished("response", response),
        { Status: not (200 or 101) } => $"the status is {response.Status}",
        _ => tunnelIsCut ? "the tunnel is cut short" : null,
    };
}
