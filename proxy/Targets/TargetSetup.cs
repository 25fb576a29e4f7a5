using RunTests.Format;
using RunTests.Proxy.Backends;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Targets;

/// <summary>One way of starting a target, and all that its profile is told about it.</summary>
/// <param name="Name">One of <see cref="Scripts.Capabilities.Setups"/>, or empty for the usual one.</param>
/// <param name="Backends">What a reverse proxy is to forward to, each as <c>host:port</c>.</param>
internal sealed record TargetSetup(string Name, IReadOnlyList<string> Backends, IReadOnlyDictionary<string, string> Variables)
{
    public static async Task<TargetSetup> PrepareAsync(ServerStart start, BackendPool pool)
    {
        var name = start.Argument;
        var certificate = name is "tls" or "h2" ? await LoopbackCertificate.OfAsync(start.Run) : null;
        var variables = new Dictionary<string, string>(pool.Variables)
        {
            ["H2C"] = name == "h2c" ? "yes" : "",
            ["H2TLS"] = name == "h2" ? "yes" : "",
            ["TLS"] = name == "tls" ? "yes" : "",
            ["IMPATIENT"] = name == "impatient" ? "yes" : "",
            ["CAFILE"] = Latin1.FromSystem(certificate?.AuthorityFile ?? ""),
            ["PEMFILE"] = Latin1.FromSystem(certificate?.Files.CombinedFile ?? ""),
        };
        variables.Remove("BACKENDS");

        // An impatient proxy gets one backend, or it might wait for each of them in turn.
        IReadOnlyList<string> backends = name is "h2" or "h2c" ? [.. (await start.Slot.UseAsync($"backend-{name}", start.Workspace)).Variables.Values]
            : name == "impatient" ? [pool.Addresses[0]]
            : pool.Addresses;
        return new TargetSetup(name, backends, variables);
    }
}
