using System.Text.RegularExpressions;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Backends;

/// <summary>
/// An exchange that the backends are serving: which requests are its own, and how it wants them answered.
/// </summary>
/// <param name="mark">What its requests hold in their target, or as the value of a field.</param>
internal sealed partial class Assignment(Stage stage, BackendScript script, string mark)
{
    private readonly Lock _lock = new();
    private readonly List<(Task Played, Task Ended)> _turns = [];

    public Stage Stage => stage;

    public BackendScript Script => script;

    public string Mark => mark;

    /// <summary>
    /// What the client's script or command says. Null if the exchange takes no request without its mark.
    /// </summary>
    public string? ClientText { get; init; }

    public bool IsMarkedOn(HttpMessage request) => Bears(request, mark);

    public static bool Bears(HttpMessage request, string mark)
    {
        for (var at = request.Target.IndexOf(mark); at >= 0; at = request.Target.IndexOf(mark, at + 1))
        {
            // Neither a longer number nor a port is the test's number. A path may follow a port.
            var (before, after) =
                (request.Target.ElementAtOrDefault(at - 1), request.Target.ElementAtOrDefault(at + mark.Length));
            if ((mark.StartsWith('/') || (!char.IsAsciiDigit(before) && before != ':')) && !char.IsAsciiDigit(after))
            {
                return true;
            }
        }
        return request.Headers.Exists(field => field.Value == mark);
    }

    public static bool LooksLikeHealthCheck(HttpMessage request) =>
        request is { IsComplete: true, Method: "GET" or "HEAD" or "OPTIONS" } && HealthPath().IsMatch(request.Target);

    /// <summary>It looks like a health check of the proxy's own, and the client does not ask for that path.</summary>
    public bool TakesForHealthCheck(HttpMessage request) =>
        LooksLikeHealthCheck(request) && !" \n'\"".Any(end => ClientText?.Contains(request.Target + end) == true);

    /// <summary>Records a request of the test, and gives it its number.</summary>
    public Arrival Receive(BackendRequest request)
    {
        lock (_lock)
        {
            stage.Backends.Requests.Enqueue(request);
            return new Arrival(request, stage.Backends.Requests.Count, stage);
        }
    }

    /// <summary>Notes that a backend is at work for this exchange.</summary>
    /// <param name="played">Completes when its reply has been played.</param>
    /// <param name="ended">Completes when the request has ended too.</param>
    public void Track(Task played, Task ended)
    {
        lock (_lock)
        {
            _turns.RemoveAll(earlier => earlier.Ended.IsCompleted);
            _turns.Add((played, ended));
        }
    }

    /// <summary>Completes when the replies that have begun so far have been played.</summary>
    public Task RepliesPlayed()
    {
        lock (_lock)
        {
            return Task.WhenAll(_turns.Select(turn => Task.WhenAny(turn.Played, turn.Ended)));
        }
    }

    public Task RepliesEnded()
    {
        lock (_lock)
        {
            return Task.WhenAll(_turns.Select(turn => turn.Ended));
        }
    }

    [GeneratedRegex(@"^(\*|/|/[-_./]*(health|ping|status|ready|live)[-\w/]*)$")]
    private static partial Regex HealthPath();
}
