namespace RunTests.Proxy.Messages;

/// <summary>The request by which a script learns whether its connection is still open. No test counts it.</summary>
internal static class Probe
{
    public const string Path = "/runtests-probe";

    /// <summary>The content of the answer to a probe or a health check.</summary>
    public const string Answer = "alive";
}
