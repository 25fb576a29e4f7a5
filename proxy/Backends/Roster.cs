using RunTests.Proxy.Messages;

namespace RunTests.Proxy.Backends;

/// <summary>The exchanges that some backends are serving. It tells whose each request is.</summary>
internal sealed class Roster
{
    /// <summary>How the paths of the runner's own requests start.</summary>
    public const string OwnPaths = "/runtests-";

    /// <summary>A proxy may send a request again after seconds, and by then hundreds of tests can have run.</summary>
    private const int MostRemembered = 4096;

    private readonly Lock _lock = new();
    private readonly List<Assignment> _current = [];
    private readonly Queue<string> _pastMarks = new();

    /// <summary>How many requests have come that look like health checks.</summary>
    public int HealthChecks { get; private set; }

    /// <summary>No test but this one is being served.</summary>
    public bool IsAlone(Assignment test)
    {
        lock (_lock)
        {
            return _current.TrueForAll(other => other == test);
        }
    }

    public void Add(Assignment test)
    {
        lock (_lock)
        {
            _current.Add(test);
        }
    }

    public void Remove(Assignment test)
    {
        lock (_lock)
        {
            if (_current.Remove(test) && test.ClientText is not null)
            {
                _pastMarks.Enqueue(test.Mark);
                if (_pastMarks.Count > MostRemembered)
                {
                    _pastMarks.Dequeue();
                }
            }
        }
    }

    /// <summary>Fails the tests that are being served.</summary>
    public void ReportFault(string actor, string message)
    {
        lock (_lock)
        {
            _current.ForEach(test => test.Stage.Exchange?.ReportFault(actor, message));
        }
    }

    /// <summary>The test is null for a probe, and for a straggler from an earlier test.</summary>
    public (Assignment? Test, bool IsHealthCheck) Claim(HttpMessage request)
    {
        if (request.IsComplete && request.Path.EndsWith(Probe.Path))
        {
            return default;
        }
        lock (_lock)
        {
            HealthChecks += Assignment.LooksLikeHealthCheck(request) ? 1 : 0;
            var marked = _current.FindAll(test => test.IsMarkedOn(request));
            if (marked.Find(test => test.ClientText is null) is { } own)
            {
                return (own, false);
            }
            if (marked is [var only])
            {
                return (only, false);
            }
            var open = marked.Count > 0 ? marked : _current.FindAll(test => test.ClientText is not null);
            if (marked.Count == 0 && (open.Count == 0 || IsStraggler(request, open)))
            {
                return default;
            }
            if (marked.Count == 0 && open.TrueForAll(test => test.TakesForHealthCheck(request)))
            {
                return (open[0], true);
            }
            open.ForEach(test => test.Stage.Backends.IsInDoubt |= open.Count > 1);
            return (open[0], false);
        }
    }

    private bool IsStraggler(HttpMessage request, List<Assignment> open) => _pastMarks
        .Where(mark => Assignment.Bears(request, mark))
        .Select(mark => $"/{mark}")
        .Append(OwnPaths)
        .Any(path => request.Target.Contains(path) && !open.Exists(test => test.ClientText!.Contains(path)));
}
