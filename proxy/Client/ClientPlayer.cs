using RunTests.Format;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Sockets;
using RunTests.Proxy.Traffic;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Client;

/// <summary>The raw client: plays the steps of <c>&lt;raw&gt;</c> and records what comes back.</summary>
internal sealed class ClientPlayer(Route route, IControls controls, Stage stage, CancellationToken cancelled)
    : Player(stage, cancelled), IDisposable
{
    public const int MostConnections = 64;

    private readonly Dictionary<int, ClientLink> _links = [];
    private int _repliesBeforeCut;

    /// <summary>
    /// For each unanswered request: its connection, and how many requests the backends had got before it.
    /// </summary>
    private readonly List<(int Connection, int Arrived)> _asked = [];

    public Route Route => route;

    public IControls Controls => controls;

    /// <summary>Gets every byte that the client receives.</summary>
    public Stream Output { get; init; } = Stream.Null;

    /// <summary>The connection that the script has turned to.</summary>
    public int Number { get; set; } = 1;

    /// <summary>They end what steps left running beside the script, however the script ends.</summary>
    public List<Func<Task>> Endings { get; } = [];

    public override ClientLink Link => _links.TryGetValue(Number, out var open) ? open : _links[Number] = Open(Number);

    public override TimeSpan Patience => Stage.Patience;

    protected override TunnelRecord Tunnel => Stage.Client.Tunnel;

    /// <summary>Plays a whole script. Its connections stay open until this is disposed of.</summary>
    public async Task RunAsync(IReadOnlyList<Step> steps)
    {
        try
        {
            await PlayAsync(steps);

            // Otherwise a count of 0 would hold just because the proxy had no time to forward.
            if (!HasStopped && steps is [.., var last] && last.Has(Traits.Gathers | Traits.Trickles) && !Link.IsTunnel)
            {
                await Link.ReadHeadAsync(Link.AwaitsResponse ? Stage.Awhile : Stage.Briefly);
            }
        }
        catch (UnreachableException error)
        {
            Stage.Client.Refusal = error.Message;
        }
        finally
        {
            await Task.WhenAll(Endings.Select(end => end()));
        }
    }

    /// <summary>Writes the request line and <c>Host</c>.</summary>
    public void BeginRequest(RequestLine request)
    {
        _asked.Add((Number, Stage.Backends.Requests.Count));
        Link.BeginRequest(request.Method);
        Write(Latin1.Bytes(Opening(request)));
    }

    /// <summary>Records the answer to the oldest request of this connection.</summary>
    public void Record(Reply reply)
    {
        // A request that was sent as bare lines is taken to have begun when the last response ended.
        var place = _asked.FindIndex(asked => asked.Connection == Number);
        var start = place >= 0 ? _asked[place].Arrived : Stage.Client.Replies.LastOrDefault()?.Arrivals.End ?? 0;
        _asked.RemoveRange(Math.Max(place, 0), place >= 0 ? 1 : 0);
        Stage.Client.Replies.Add(reply with { Arrivals = start..Stage.Backends.Requests.Count });
    }

    public string Opening(RequestLine request)
    {
        var (target, host) = route.Aim(request);
        return $"{request.Method} {target} {request.Version}\r\nHost: {host}\r\n";
    }

    /// <summary>Gives up if the link's last wait ended in silence.</summary>
    public void RequireProgress(string awaited)
    {
        if (Link.Stalled)
        {
            GiveUp(awaited);
        }
    }

    public override void GiveUp(string awaited)
    {
        Stage.Client.Stall ??= awaited;
        Stage.Client.Replies.AddRange(Link.Close(reset: false));
        Stop();
    }

    public void Close(bool reset)
    {
        if (!reset)
        {
            Stage.Note(ActorOf(Number), "closed the connection");
        }
        _asked.RemoveAll(asked => asked.Connection == Number);
        Stage.Client.LeftEarly |= Link.AwaitsResponse;
        Stage.Client.Replies.AddRange(Link.Close(reset).Select(reply => reply with { WasAbandoned = true }));
    }

    public Task HalfCloseAsync()
    {
        Stage.Client.LeftEarly |= Link.AwaitsResponse;
        return Link.HalfCloseAsync();
    }

    public override void Found(Ending ending) =>
        Stage.Client.Connections[Number] = ending == Ending.Open ? "silent" : "closed";

    /// <summary>A script that read only a part of its one response is judged by that part.</summary>
    public void Dispose()
    {
        var unfinished = _links.Values.SelectMany(link => link.Close(reset: false)).ToList();
        if (Stage.Client.Replies.Count == 0)
        {
            var begun = unfinished.Where(reply => reply.Final.HasHead);
            Stage.Client.Replies.AddRange(begun.Select(reply => reply with { WasAbandoned = true }));
        }
        foreach (var link in _links.Values)
        {
            link.Dispose();
        }
        _links.Clear();
    }

    /// <summary>
    /// A proxy that refuses a request may stop reading it, so a write that fails is left for the next read to explain.
    /// </summary>
    protected override async Task<bool> FlushAsync(bool trickle)
    {
        await Link.FlushAsync(trickle);

        // After a cut, only the response that is under way is of interest.
        _repliesBeforeCut = Stage.BackendCut is { HasStruck: true } ? _repliesBeforeCut : Stage.Client.Replies.Count;
        if (Stage.ClientCut is { HasStruck: true } || Stage.Client.Replies.Count > _repliesBeforeCut)
        {
            Stop();
        }
        return true;
    }

    private static string ActorOf(int number) => number == 1 ? "client" : $"client {number}";

    private ClientLink Open(int number)
    {
        var actor = ActorOf(number);
        return route.Protocol.Open(new ClientLine(route, Stage, number, actor, Observe, Cancelled));

        void Observe(WireDirection direction, ReadOnlySpan<byte> bytes)
        {
            Stage.Log(actor, direction, bytes);
            if (direction == WireDirection.Received)
            {
                Output.Write(bytes);
            }
        }
    }
}
