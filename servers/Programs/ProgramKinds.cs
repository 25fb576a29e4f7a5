using RunTests.Format;
using RunTests.Servers.Hosting;
using RunTests.Servers.Tls;

namespace RunTests.Servers.Programs;

/// <summary>The servers of curl's suite that are real programs.</summary>
internal static class ProgramKinds
{
    private static readonly string[] s_http2 = ["HTTP2PORT", "HTTP2TLSPORT"];

    public static ServerKind[] Rows { get; } =
    [
        new("sftp", ["SSHPORT", .. SshKeys.Variables], StartSshAsync) { Aliases = ["scp"] },
        new("http/2", s_http2, start => StartFrontAsync(start, "http2", s_http2)) { Needs = ["http"], Relays = true },
        new("http/3", ["HTTP3PORT"], start => StartFrontAsync(start, "http3", ["HTTP3PORT"]))
        {
            Needs = ["http"],
            Relays = true,
        },
        new("httptls+srp", ["HTTPTLSPORT", "HTTPTLS6PORT"], StartSrpAsync)
        {
            Aliases = ["httptls+srp-ipv6", "httptls", "httptls-ipv6"],
            RequiredFeature = _ => "httptls",
        },
    ];

    /// <summary>
    /// sshd keeps nothing between connections and records nothing for the checks, so one serves all slots.
    /// </summary>
    private static async Task<IServer> StartSshAsync(ServerStart start)
    {
        var sshd = SshKeys.Describe(
            await ProgramServer.SharedAsync(start.Run, "sshd", SshKeys.Settings(start.Run), ["SSHPORT"]));
        sshd.Furnish = exchange => SshKeys.Furnish(sshd.Variables["SSHKEY"], exchange.Workspace, exchange.Test.Dialect);
        return sshd;
    }

    /// <summary>nghttpx in front of the slot's HTTP mock.</summary>
    private static async Task<IServer> StartFrontAsync(ServerStart start, string profile, string[] ports)
    {
        var certificate = Latin1.FromSystem(await SuiteCertificates.ServerFileAsync(start.Run));
        var variables = new Dictionary<string, string>(start.Slot.Variables) { ["CERTIFICATE"] = certificate };
        return await ProgramServer.PrivateAsync(start.Run, profile, new() { Variables = variables }, ports);
    }

    /// <summary>gnutls-serv, which takes one connection at a time on both IPv4 and IPv6.</summary>
    private static async Task<IServer> StartSrpAsync(ServerStart start)
    {
        var variables = new Dictionary<string, string> { ["SRCDIR"] = Latin1.FromSystem(start.Run.SourceDirectory) };
        var server = await ProgramServer.PrivateAsync(
            start.Run, "gnutls-serv", new() { Variables = variables }, ["HTTPTLSPORT"]);
        server.Add(new() { ["HTTPTLS6PORT"] = server.Variables["HTTPTLSPORT"] });
        return server;
    }
}
