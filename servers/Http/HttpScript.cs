using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Http;

/// <summary>What a test's <c>&lt;servercmd&gt;</c> and <c>&lt;postcmd&gt;</c> ask of the HTTP mock.</summary>
internal sealed record HttpScript(TestCase? Test)
{
    private readonly string[] _commands = [.. Test?.Entries("reply", "servercmd") ?? []];

    /// <summary>Answer a request without credentials at once, without waiting for its body.</summary>
    public bool AuthRequired => Says("auth_required");

    public bool Idle => Says("idle");

    public bool Stream => Says("stream");

    public bool MonitorsConnections => Says("connection-monitor");

    public bool Upgrades => Says("upgrade");

    public bool Closes => Says("swsclose");

    /// <summary>Answer a request that expects 100-continue without waiting for its body.</summary>
    public bool RefusesExpect => Says("no-expect");

    /// <summary>How many bytes at the end of a body not to wait for.</summary>
    public int Skip => NumberAfter(_commands, "skip:").LastOrDefault();

    public TimeSpan ConnectDelay => TimeSpan.FromMilliseconds(NumberAfter(_commands, "delay:").LastOrDefault());

    public TimeSpan WriteDelay => TimeSpan.FromMilliseconds(NumberAfter(_commands, "writedelay:").LastOrDefault());

    /// <summary>The pause after each reply.</summary>
    public TimeSpan Wait => TimeSpan.FromSeconds(Math.Min(
        NumberAfter(Test?.Entries("reply", "postcmd") ?? [], "wait ").Sum(seconds => (long)seconds),
        ushort.MaxValue));

    private bool Says(string word) =>
        Array.Exists(_commands, command => command.StartsWith(word, StringComparison.Ordinal));

    private static IEnumerable<int> NumberAfter(IEnumerable<string> commands, string prefix) =>
        commands.Where(command => command.StartsWith(prefix, StringComparison.Ordinal))
            .Select(command => DocumentNumber.LeadingNumber(command.AsSpan(prefix.Length).TrimStart()) ?? 0);
}
