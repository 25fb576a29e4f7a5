namespace RunTests.Proxy.Scripts;

/// <summary>What a step of the raw client or of a scripted backend does. The manual describes each.</summary>
public enum Verb
{
    Send,
    Trickle,
    Pause,
    Signal,
    Await,
    Close,
    Reset,

    // The raw client only.
    Request,
    Read,
    ReadHead,
    ReadBytes,
    ReadAll,
    HalfClose,
    Probe,
    Tunnel,
    Connection,
    StopBackend,
    StartBackend,

    // Backends only.
    Early,
    Mirror,
}

/// <summary>One step of a script. Its verb says which of the arguments it has.</summary>
public sealed record Step(Verb Verb)
{
    public Payload Data { get; init; } = Payload.Of("");

    /// <summary>Milliseconds, a count of bytes, or the number of a connection or backend.</summary>
    public int Number { get; init; }

    /// <summary>The name of a signal, or the method of a request.</summary>
    public string Name { get; init; } = "";

    public string Target { get; init; } = "";

    public string Version { get; init; } = "HTTP/1.1";
}
