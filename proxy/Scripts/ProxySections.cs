using RunTests.Format.Schema;

namespace RunTests.Proxy.Scripts;

/// <summary>The sections for testing a proxy.</summary>
internal static class ProxySections
{
    public static SectionRule[] Rows { get; } =
    [
        new("info", "clause"),
        new("reply", "backend") { Validate = section => BackendScript.Read(section) },
        new("client", "needs") { Validate = section => Capabilities.ReadNeeds(section) },
        new("client", "raw") { Validate = section => ScriptReader.ReadClient(section) },
    ];
}
