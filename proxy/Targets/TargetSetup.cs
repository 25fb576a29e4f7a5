using RunTests.Format;
using RunTests.Proxy.Backends;
using RunTests.Proxy.Sites;

namespace RunTests.Proxy.Targets;

/// <summary>One way of starting a target, and all that its profile is told about it.</summary>
/// <param name="Backends">What a reverse proxy is to forward to, each as <c>host:port</c>.</param>
internal sealed record TargetSetup(
    Setup Setup, BackendPool Pool, IReadOnlyList<string> Backends, IReadOnlyDictionary<string, string> Variables)
{
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Lists =>
        new Dictionary<string, IReadOnlyList<string>> { ["BACKENDS"] = Backends };

    /// <param name="certificate">Null if no setup of the process uses TLS.</param>
    public static TargetSetup Prepare(
        Setup setup, BackendPool pool, IReadOnlyList<Capability> capabilities, LoopbackCertificate? certificate)
    {
        // An impatient proxy gets one backend, or it might wait for each of them in turn.
        IReadOnlyList<string> backends = setup.Http2Backend is { } identity ? [pool.Add(identity)]
            : capabilities.Any(word => word.HasOneBackend && setup.Has(word.Name)) ? [pool.Addresses[0]]
            : pool.Addresses;
        var variables = new Dictionary<string, string>(pool.Variables)
        {
            ["CAFILE"] = Latin1.FromSystem(certificate?.AuthorityFile ?? ""),
            ["PEMFILE"] = Latin1.FromSystem(certificate?.Files.CombinedFile ?? ""),
        };
        foreach (var word in capabilities.Where(word => word.IsSetup))
        {
            variables[word.Variable!] = setup.Has(word.Name) ? "yes" : "";
        }
        variables.Remove("BACKENDS");
        return new TargetSetup(setup, pool, backends, variables);
    }
}
