using System.Collections.Concurrent;
using RunTests.Proxy.Sockets;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Traffic;

/// <summary>One exchange through a proxy: all that its scripts share, and all that its checks may look at.</summary>
/// <param name="patience">How long the client waits in silence before it gives up.</param>
/// <param name="ended">Fires when the client has gone, and the backends' scripts are to stop.</param>
internal sealed class Stage(TimeSpan patience, CancellationToken ended)
{
    private const int LongestTaped = 320 * 1024;

    private readonly ConcurrentDictionary<Type, object> _state = new();
    private readonly Lazy<DateTime> _now = new(() => DateTime.UtcNow);

    /// <summary>A wait for something that may rightly never come.</summary>
    public static TimeSpan Briefly { get; } = TimeSpan.FromMilliseconds(200);

    /// <summary>The execution of a test file that this belongs to; null for an exchange of the runner's own.</summary>
    public Exchange? Exchange { get; private init; }

    public WireLog Wire { get; private init; } = new();

    /// <summary>
    /// The same with more of what was sent, so that it can be played again. Null if nobody will want to.
    /// </summary>
    public WireLog? Tape { get; set; }

    public TimeSpan Patience => patience;

    /// <summary>A wait for something that a sound proxy does at once.</summary>
    public TimeSpan Awhile => patience / 10;

    /// <summary>
    /// What relative dates count from. It is fixed on first use, so that all scripts and checks agree.
    /// </summary>
    public DateTime Now => _now.Value;

    /// <summary>The time, for a date that is sent. The first call also fixes <see cref="Now"/>.</summary>
    public DateTime Clock() => _now.IsValueCreated ? DateTime.UtcNow : Now;

    public CancellationToken Ended => ended;

    public ScriptSignals Signals { get; } = new();

    public ClientRecord Client { get; } = new();

    public BackendTraffic Backends { get; } = new();

    /// <summary>Under torture, what counts or cuts the client's bytes.</summary>
    public Cut? ClientCut { get; set; }

    public Cut? BackendCut { get; set; }

    /// <summary>Other exchanges are using the backends' connections, so none is closed after this one.</summary>
    public bool KeepsConnections { get; set; }

    /// <summary>The stage of a test's execution. All of its servers get the same one.</summary>
    public static Stage Of(Exchange exchange, TimeSpan patience) => exchange.State<Holder>().Stage ??=
        new Stage(patience, exchange.ClientGone) { Exchange = exchange, Wire = exchange.Wire, Tape = NewTape() };

    public static WireLog NewTape() => new(LongestTaped);

    /// <summary>Null if the test has no backends.</summary>
    public static Stage? Find(Exchange exchange) => exchange.State<Holder>().Stage;

    public void Log(string actor, WireDirection direction, ReadOnlySpan<byte> bytes)
    {
        Wire.Add(actor, direction, bytes);
        Tape?.Add(actor, direction, direction == WireDirection.Received ? [] : bytes);
    }

    public void Note(string actor, string text) => Log(actor, WireDirection.Note, Format.Latin1.Bytes(text));

    /// <summary>What a feature records beside the messages.</summary>
    public T State<T>()
        where T : class, new() => (T)_state.GetOrAdd(typeof(T), _ => new T());

    private sealed class Holder
    {
        public Stage? Stage { get; set; }
    }
}
