using RunTests.Proxy.Sites;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Load;

/// <summary>What a line of a script says about its traffic.</summary>
/// <param name="Kinds">Taken in turn.</param>
/// <param name="Clients">How many visits are under way at once.</param>
/// <param name="Prefix">What the paths start with.</param>
internal sealed record Mix(IReadOnlyList<Visit> Kinds, int Clients, string Prefix);

/// <summary>
/// Clients that visit a proxy side by side. Each visit is an exchange of its own, which only the tally outlives.
/// </summary>
internal sealed class Crowd(Mix mix, Stage stage, CancellationToken cancelled)
{
    /// <summary>Keeps a proxy that refuses connections from being asked in a tight loop.</summary>
    private static readonly TimeSpan s_afterMishap = TimeSpan.FromMilliseconds(5);

    private readonly Site _site = stage.State<Venue>().Site!;
    private readonly Tally _tally = stage.State<Tally>();
    private Task _running = Task.CompletedTask;
    private volatile bool _isEnding;
    private int _turns;

    /// <summary>A client waited in vain, and so would all that follow.</summary>
    public bool HasStalled { get; private set; }

    public Task PlayAsync(int visits) => PlayAsync(() => Interlocked.Decrement(ref visits) >= 0);

    /// <summary>Completes when each kind of visit has been made, and goes on visiting.</summary>
    public async Task StartAsync()
    {
        await PlayAsync(Math.Max(mix.Clients, mix.Kinds.Count));
        _running = PlayAsync(() => !_isEnding);
    }

    /// <summary>
    /// Each kind of visit is made once more, so that the traffic spans all that the script did meanwhile.
    /// </summary>
    public async Task StopAsync()
    {
        _isEnding = true;
        await _running;
        await PlayAsync(Math.Max(mix.Clients, mix.Kinds.Count));
    }

    private Task PlayAsync(Func<bool> goesOn) =>
        Task.WhenAll(Enumerable.Range(0, mix.Clients).Select(_ => Task.Run(async () =>
    {
        while (!HasStalled && goesOn())
        {
            await VisitAsync(mix.Kinds[Interlocked.Increment(ref _turns) % mix.Kinds.Count]);
        }
    })));

    private async Task VisitAsync(Visit visit)
    {
        var mark = Site.OwnPath(visit.Name);
        var path = mix.Prefix + mark;
        var exchange = _site.Language.Read(Visit.Fill(visit.Client, path), Visit.Fill(visit.Backend, path));
        var seen = await _site.PlayAsync(exchange, mark, cancelled: cancelled);
        if (seen.Client.Stall is { } awaited)
        {
            (HasStalled, stage.Client.Stall) = (true, $"{awaited} in the traffic");
        }
        if (!_tally.Add(visit, path, seen))
        {
            await Task.Delay(s_afterMishap, cancelled);
        }
    }
}
