using RunTests.Runner.Targets;

namespace RunTests.Runner.Cli;

/// <summary>The flags that put a proxy under test.</summary>
internal static class TargetFlags
{
    public static Flag[] Rows { get; } =
    [
        Flag.Text("--target", "NAME|FILE", "test yarp, nginx, haproxy, caddy, httpd, varnish, squid, tinyproxy, privoxy, or a profile", (s, name) => s.Target = name),
        Flag.Text("--target-command", "COMMAND", "test the proxy that this starts: 'my-proxy %TARGETPORT %BACKENDS'", (s, command) => s.TargetCommand = command),
        Flag.Number("--target-wait", "give up on a silent proxy after N seconds (10)", (s, n) => s.TargetWaitSeconds = n, least: 1, most: 1_000_000),
    ];

    /// <summary>The profile that the command line asks for; null if it names no target.</summary>
    public static TargetProfile? Chosen(Settings settings) => (settings.Target, settings.TargetCommand) switch
    {
        (null, null) => null,
        ({ } name, null) => TargetProfile.Find(name),
        (null, { } command) when command.Contains("%TARGETPORT") => TargetProfile.ForCommand(command),
        (null, _) => throw new UsageException("--target-command must tell the proxy where to listen: put %TARGETPORT in it"),
        _ => throw new UsageException("a run has one target: give --target or --target-command, not both"),
    };
}

/// <summary>The settings that <see cref="TargetFlags"/> fill in.</summary>
internal sealed partial class Settings
{
    /// <summary>The name of a built-in profile, or the path of a profile's file.</summary>
    public string? Target { get; set; }

    public string? TargetCommand { get; set; }

    /// <summary>How long the raw client waits in silence before it gives up.</summary>
    public int TargetWaitSeconds { get; set; } = 10;
}
