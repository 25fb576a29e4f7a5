namespace RunTests.Proxy.Sites;

/// <summary>
/// A row of the table of what a target can do: something that a test needs, or a setup that it asks for.
/// </summary>
/// <param name="Does">The words that complete "the target does not".</param>
internal sealed record Capability(string Name, string Does)
{
    /// <summary>
    /// For a word that follows <c>target</c> in <c>&lt;server&gt;</c>: the variable that a profile finds set.
    /// </summary>
    public string? Variable { get; init; }

    /// <summary>Finds out with ordinary requests whether a proxy does it; null if no request can show that.</summary>
    public Func<Site, Task<bool>>? Trial { get; init; }

    /// <summary>In this setup the proxy is given one backend, and not all.</summary>
    public bool HasOneBackend { get; init; }

    /// <summary>It depends on how the proxy is run, so it is always tried, and no profile declares it.</summary>
    public bool IsCircumstance { get; init; }

    /// <summary>Its trial depends on timing, so a profile that declares it is believed.</summary>
    public bool IsBelieved { get; init; }

    public bool IsSetup => Variable is not null;
}
