using RunTests.Servers.Fixtures.Handlers;
using RunTests.Servers.Hosting;
using RunTests.Servers.Programs;

namespace RunTests.Servers.Fixtures;

/// <summary>
/// The real servers that a test may name. Each is a profile in <c>data/profiles/servers</c> and a row here.
/// </summary>
public static class FixtureKinds
{
    /// <summary>
    /// After a fixture's name in <c>&lt;server&gt;</c>, asks for an instance that no other test is using.
    /// </summary>
    public const string Private = "private";

    internal static ServerKind[] Rows { get; } =
    [
        new(SiteFolder.KindName, SiteFolder.Names, SiteFolder.CreateAsync) { RequiredFeature = _ => null },
        new(HandlerHost.KindName, [HandlerHost.PortName], HandlerHost.JoinAsync)
            { RequiredFeature = _ => "http", Needs = [SiteFolder.KindName] },
        Fixture(
            "httpd", "http", HandlerHost.KindName, "HTTPDPORT", "HTTPDTLSPORT", "HTTPDPROXYPORT", "HTTPDPROXYTLSPORT"),
        Fixture("nghttpx", "https", "httpd", "NGHTTPXPORT", "NGHTTPXTLSPORT"),
        Fixture("caddy", "http", HandlerHost.KindName, "CADDYPORT", "CADDYTLSPORT"),
        Fixture("vsftpd", "ftp", SiteFolder.KindName, "VSFTPDPORT"),
        Fixture("danted", "proxy", SiteFolder.KindName, "DANTEDPORT"),
        new("sshd", ["SSHPORT", .. SshKeys.Variables],
            async start => SshKeys.Describe(await StartAsync(start, SshKeys.Settings(start.Run), ["SSHPORT"])))
        {
            RequiredFeature = _ => "sftp",
            Needs = [SiteFolder.KindName],
        },
    ];

    /// <summary>The names of the programs, which are also their profiles' names.</summary>
    public static IEnumerable<string> Programs =>
        Rows.Select(kind => kind.Name).Except([SiteFolder.KindName, HandlerHost.KindName]);

    /// <param name="feature">What curl must have to talk to it.</param>
    /// <param name="backend">
    /// The kind that it serves or stands in front of. Its profile sees that one's variables.
    /// </param>
    private static ServerKind Fixture(string name, string feature, string backend, params string[] ports) =>
        new(name, ports, async start => await StartAsync(start, await SettingsAsync(start, backend), ports))
        {
            RequiredFeature = _ => feature,
            RequireInstalled = run => ProgramLocator.Require(ProgramProfile.Embedded("servers", name), run),
            Needs = [backend],
        };

    private static async Task<ProgramSettings> SettingsAsync(ServerStart start, string backendName)
    {
        var backend = start.Slot.Find(backendName)!;
        if (backend is ProgramServer { IsPrivate: true })
        {
            // A private one is replaced after each test that controls it, and so would its port be.
            throw new ServerStartException($"{start.Name} cannot stand in front of a private {backendName}");
        }
        var site = await Site.OfAsync(start.Run);
        var variables = site.Variables.Concat(backend.Variables).DistinctBy(pair => pair.Key);
        return new() { Variables = variables.ToDictionary() };
    }

    private static Task<ProgramServer> StartAsync(
        ServerStart start, ProgramSettings settings, string[] ports) => start.Argument switch
        {
            "" => ProgramServer.SharedAsync(start.Run, start.Name, settings, ports),
            Private => ProgramServer.PrivateAsync(start.Run, start.Name, settings, ports),
            _ => throw new ServerStartException($"{start.Name} takes no argument but '{Private}', not '{start.Argument}'"),
        };
}
