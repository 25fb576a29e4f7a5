namespace RunTests.Proxy.Targets;

/// <summary>What the command line says about the proxy under test.</summary>
internal sealed class TargetOptions
{
    /// <summary>The name of a built-in profile, or the path of a profile's file.</summary>
    public string? Name { get; set; }

    public string? Command { get; set; }

    /// <summary>Where a proxy listens that someone else started.</summary>
    public string? Url { get; set; }

    /// <summary>The ports that such a proxy forwards to, with commas between them.</summary>
    public string? BackendPorts { get; set; }

    public string? BackendAddress { get; set; }

    /// <summary>A PEM file with the authorities that an <c>https</c> URL is checked against.</summary>
    public string? AuthorityFile { get; set; }

    /// <summary>Tests are also run with HTTP/2 on either side, where they mean the same.</summary>
    public bool Paths { get; set; }

    /// <summary>How long the raw client waits in silence before it gives up.</summary>
    public int WaitSeconds { get; set; } = 10;
}
