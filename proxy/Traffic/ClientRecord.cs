using RunTests.Proxy.Messages;

namespace RunTests.Proxy.Traffic;

/// <summary>What the client saw of one test.</summary>
internal sealed class ClientRecord
{
    /// <summary>In the order in which the script read them.</summary>
    public List<Reply> Replies { get; } = [];

    /// <summary>What the script found each connection to be, in the words of the checks.</summary>
    public Dictionary<int, string> Connections { get; } = [];

    public TunnelRecord Tunnel { get; } = new();

    /// <summary>What the client gave up waiting for; null if it never had to.</summary>
    public string? Stall { get; set; }

    /// <summary>
    /// The script ended its side while a request was unanswered, so the proxy need not have forwarded it.
    /// </summary>
    public bool LeftEarly { get; set; }

    /// <summary>Why the client could not connect; null if it always could.</summary>
    public string? Refusal { get; set; }

    /// <summary>
    /// Nothing of the test reached a backend, and neither did an ordinary request that was sent beside it.
    /// </summary>
    public bool ControlFailed { get; set; }
}
