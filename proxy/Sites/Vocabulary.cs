using RunTests.Proxy.Backends;
using RunTests.Proxy.Cases;
using RunTests.Proxy.Client;

namespace RunTests.Proxy.Sites;

/// <summary>The open sets of proxy testing, joined from the folders that have rows in them.</summary>
/// <param name="ClientProtocol">What the raw client speaks in a setup.</param>
internal sealed record Vocabulary(
    Language Language,
    IReadOnlyList<Capability> Capabilities,
    IReadOnlyList<BackendProtocol> BackendProtocols,
    Func<Setup, ClientProtocol> ClientProtocol)
{
    public Capability? Find(string name) => Capabilities.FirstOrDefault(capability => capability.Name == name);
}
