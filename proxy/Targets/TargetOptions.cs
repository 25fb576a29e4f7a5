namespace RunTests.Proxy.Targets;

/// <summary>What the command line says about the proxy under test.</summary>
internal sealed class TargetOptions
{
    /// <summary>The name of a built-in profile, or the path of a profile's file.</summary>
    public string? Name { get; set; }

    public string? Command { get; set; }

    /// <summary>How long the raw client waits in silence before it gives up.</summary>
    public int WaitSeconds { get; set; } = 10;
}
