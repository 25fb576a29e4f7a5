using RunTests.Proxy.Backends;
using RunTests.Proxy.Cases;
using RunTests.Proxy.Client;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Sites;

/// <summary>A running proxy in one setup: the way in for clients, and the backends behind it.</summary>
/// <param name="Forwarded">The backends that the proxy was told of, each as <c>host:port</c>.</param>
internal sealed record Site(
    Setup Setup, Route Route, BackendPool Backends, IReadOnlyList<string> Forwarded, IControls Controls,
    Language Language)
{
    /// <summary>How long a client waits in silence.</summary>
    public required TimeSpan Patience { get; init; }

    /// <summary>Fires when the run is interrupted.</summary>
    public required CancellationToken Interrupted { get; init; }

    /// <summary>Letters that no other exchange has used, even in an earlier run.</summary>
    public static string Unique() => new(Random.Shared.GetItems<char>("bcdfghjklmnpqrstvwxz", 12));

    /// <summary>A path for a request of the runner's own.</summary>
    public static string OwnPath(string purpose) => $"{Roster.OwnPaths}{purpose}/{Unique()}";

    /// <summary>
    /// Plays the client's part, and gives the backends' scripts time to end if a check looks at them.
    /// </summary>
    public async Task PlayClientAsync(
        ProxyCase exchange, Assignment assignment, Stream output, CancellationToken cancelled)
    {
        var stage = assignment.Stage;
        (stage.State<Venue>().Site, stage.State<Venue>().Exchange) = (this, exchange);
        using var client = new ClientPlayer(Route, Controls, stage, cancelled) { Output = output };
        await client.RunAsync(exchange.Client);

        // The client's connections are still open, so it is not their end that a backend sees.
        if (stage.Client.Stall is null && exchange.Expectations.Any(check => check.Is(Nature.OfBackendScripts)))
        {
            await assignment.RepliesPlayed().WaitAsync(3 * stage.Awhile, cancelled)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>
    /// Plays a whole exchange that no test file holds. Several may be played at once, also beside a test.
    /// </summary>
    /// <param name="mark">What the targets of its requests hold, and those of no others.</param>
    /// <param name="patience">In place of the usual.</param>
    /// <param name="clientText">
    /// The client's script, if requests without the mark are its own too, as a test's are.
    /// </param>
    /// <param name="sequel">
    /// Is done when the client has gone, while the backends' connections are as the exchange left them.
    /// </param>
    public async Task<Observations> PlayAsync(
        ProxyCase exchange,
        string mark,
        TimeSpan? patience = null,
        Action<Stage>? prepare = null,
        Func<Task>? sequel = null,
        string? clientText = null,
        CancellationToken? cancelled = null)
    {
        using var ended = new CancellationTokenSource();
        var stage = new Stage(patience ?? Patience, ended.Token);
        prepare?.Invoke(stage);
        var assignment = new Assignment(stage, exchange.Backends, mark) { ClientText = clientText };
        Backends.Roster.Add(assignment);
        try
        {
            await PlayClientAsync(exchange, assignment, Stream.Null, cancelled ?? Interrupted);
            await (sequel?.Invoke() ?? Task.CompletedTask);
        }
        finally
        {
            await ended.CancelAsync();
            await Backends.SettleAsync(assignment);
        }
        return new Observations(assignment.Stage, Route.IsReverse);
    }

    /// <summary>Plays scripts in which <c>%PATH</c> stands for a path of the runner's own.</summary>
    public Task<Observations> TryAsync(
        string raw, string backend, TimeSpan? patience = null, CancellationToken? cancelled = null)
    {
        var path = OwnPath("try");
        var exchange = Language.Read(raw.Replace("%PATH", path), backend.Replace("%PATH", path));
        return PlayAsync(exchange, path, patience, cancelled: cancelled);
    }
}
