using RunTests.Proxy.Cases;

namespace RunTests.Proxy.Sites;

/// <summary>
/// Where an exchange is played and all of its scripts, for a step that must know more than its own line.
/// </summary>
internal sealed class Venue
{
    /// <summary>Null if a command is the client.</summary>
    public Site? Site { get; set; }

    public ProxyCase? Exchange { get; set; }
}
