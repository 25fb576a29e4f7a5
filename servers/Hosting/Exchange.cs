using System.Collections.Concurrent;
using RunTests.Format;

namespace RunTests.Servers.Hosting;

/// <summary>
/// One execution of one test, as its servers see it. Nothing outlives it, so no test depends on another.
/// </summary>
public sealed class Exchange(TestCase test, Workspace workspace) : IDisposable
{
    private readonly CancellationTokenSource _clientGone = new();
    private readonly CancellationTokenSource _aborted = new();
    private readonly ConcurrentDictionary<Type, object> _state = new();
    private string? _fault;

    public TestCase Test { get; } = test;

    public Workspace Workspace { get; } = workspace;

    /// <summary>Finds another test of the suite by number, for a request that names one.</summary>
    public Func<int, TestCase?> OtherTest { get; init; } = _ => null;

    /// <summary>What the checks read.</summary>
    public Transcript Transcript { get; } = new();

    /// <summary>What people read when the test fails.</summary>
    public WireLog Wire { get; } = new();

    /// <summary>Fires when the command has ended. What it sent may still be unread.</summary>
    public CancellationToken ClientGone => _clientGone.Token;

    /// <summary>Fires when the servers must stop at once.</summary>
    public CancellationToken Aborted => _aborted.Token;

    /// <summary>Why the servers could not do their part, if so. The test then fails.</summary>
    public string? Fault => _fault ?? (Transcript.Overflowed
        ? $"the servers received more than the transcript limit of {Limits.Describe(Limits.Transcript)}"
        : null);

    /// <summary>State that a protocol keeps across the connections of one test.</summary>
    public T State<T>()
        where T : class, new() => (T)_state.GetOrAdd(typeof(T), _ => new T());

    /// <summary>A delay that the test asked for. It ends early, returning false, when the client has gone.</summary>
    public async Task<bool> DelayAsync(TimeSpan delay)
    {
        await Task.Delay(delay < TimeSpan.Zero ? TimeSpan.Zero : delay, ClientGone)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return !ClientGone.IsCancellationRequested;
    }

    public void ReportFault(string actor, string message)
    {
        Wire.Note(actor, message);
        Interlocked.CompareExchange(ref _fault, $"{actor} server: {message}", null);
    }

    /// <summary>A mock that throws costs only this test.</summary>
    public void ReportFault(string actor, Exception error) =>
        ReportFault(actor, error is TestFormatException ? error.Message : $"{error.GetType().Name}: {error.Message}");

    public void EndClient() => _clientGone.Cancel();

    public void Abort()
    {
        _clientGone.Cancel();
        _aborted.Cancel();
    }

    // The sources own no timer or handle, and late readers may still ask for their tokens.
    public void Dispose() => Abort();
}
