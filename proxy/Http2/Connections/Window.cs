namespace RunTests.Proxy.Http2.Connections;

/// <summary>
/// Flow control of a stream or a connection, in both directions. Each count is relative to the initial size, so a
/// change of SETTINGS_INITIAL_WINDOW_SIZE needs no bookkeeping.
/// </summary>
internal sealed class Window
{
    public const int InitialSize = 65_535;

    /// <summary>What the peer granted, less what we sent.</summary>
    public long Sending { get; set; }

    /// <summary>What we granted, less what the peer sent.</summary>
    public long Receiving { get; set; }

    /// <summary>Nothing is granted unless a script says so.</summary>
    public bool IsHeld { get; set; }
}
