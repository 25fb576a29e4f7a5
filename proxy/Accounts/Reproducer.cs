using RunTests.Engine.Results;
using RunTests.Proxy.Sites;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Accounts;

/// <summary>Writes an exchange as a Python script that plays both sides again, for a reader who does not have this runner.</summary>
internal static class Reproducer
{
    private const int MostLines = 80;

    /// <summary>Python would take a name such as "Transfer-Encoding: identity" in the first lines for this.</summary>
    private const string Coding = "coding: utf-8";

    private const string Preamble = """
        import select, socket, ssl, struct, sys, time
        PROXY, BACKEND = (b"127.0.0.1:" + port.encode() for port in sys.argv[1:3])
        listener, backends, peers = socket.create_server(("127.0.0.1", int(sys.argv[2]))), [], {}
        def peer(who):
            if who not in peers:
                peers[who] = CONNECT
            return peers[who]
        def send(who, data):
            try: peer(who).sendall(data)
            except OSError as error: print(who, "cannot send:", error)
        def took(who, data): print(who, "got", len(data), "bytes:", data[:2000])
        def show(who, wait=2):
            while ready := select.select([listener] + backends if who == "backend" else [peer(who)], [], [], wait)[0]:
                if ready[0] is listener: backends.append(ACCEPT); continue
                try: data = ready[0].recv(1 << 20)
                except OSError as error: data = b""; print(who, "saw", error)
                if not data and ready[0] in backends: backends.remove(ready[0])
                if not data: print(who, "saw a close")
                if not data and who != "backend": return
                if data: peers[who], wait = ready[0], 0.3; took(who, data)
        def close(who, reset=False):
            if reset: peer(who).setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            if peer(who) in backends: backends.remove(peer(who))
            peers.pop(who).close()

        """;

    /// <summary>To a cache, the dates of the recording would be old, and its paths known from the last replay.</summary>
    private const string Renewal = """
        import email.utils as dates, os, re
        SHIFT, FRESH, send_as_recorded = int(time.time()) - RECORDED, os.urandom(6).hex().encode(), send
        def later(date): return dates.formatdate(dates.parsedate_to_datetime(date[0].decode()).timestamp() + SHIFT, usegmt=True).encode()
        def send(who, data):
            data = re.sub(rb"\w{3}, \d\d \w{3} \d{4} \d\d:\d\d:\d\d GMT", later, data)
            send_as_recorded(who, re.sub(rb"(?<=\d/)[a-z]{12}(?=/)", FRESH, data))

        """;

    private const string BackendTls = """
        secure = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        secure.load_cert_chain(sys.argv[3])
        secure.set_alpn_protocols(["h2"])

        """;

    /// <param name="recorded">When the exchange began, if it is to be replayed as if that were now.</param>
    /// <param name="command">curl's arguments, if that was the client.</param>
    public static string Of(
        string name, IEnumerable<Finding> findings, IReadOnlyList<WireEvent> tape, Site site, string? command, DateTimeOffset? recorded = null)
    {
        var bytes = new PythonBytes(
        [
            ($"{site.Route.Address}:{site.Route.Port}", "PROXY"),
            .. site.Backends.Addresses.Select(address => (address, "BACKEND")),
        ]);
        var moves = tape.Select(entry => Move(entry, bytes)).OfType<string>().ToList();
        var setup = site.Setup == Setup.Plain ? "" : $", set up as \"{site.Setup.Name}\",";
        var hasTlsBackend = site.Setup.Has("h2");
        string[] heading =
        [
            Coding,
            name,
            .. findings.SelectMany(finding => new[] { $"expected: {finding.Expected}", $"    seen: {finding.Seen}" }).Distinct(),
            site.Route.IsReverse ? $"Have the proxy{setup} forward to one free port of 127.0.0.1, and run:" : "Run, with any free port:",
            .. hasTlsBackend
                ? ["    python3 this.py PROXY_PORT BACKEND_PORT PEM", "PEM has a key and a certificate that it trusts."]
                : new[] { "    python3 this.py PROXY_PORT BACKEND_PORT" },
            .. command is null ? Array.Empty<string>() : [$"Within 2 seconds, with the proxy's port in it, run: curl {command}"],
        ];
        string[] script =
        [
            .. moves.Take(MostLines),
            .. moves.Count > MostLines ? [$"# {moves.Count - MostLines} more moves are left out."] : Array.Empty<string>(),
            "show(\"backend\", 0.3)",
            .. command is null ? ["show(\"client\", 0.3)"] : Array.Empty<string>(),
        ];
        var accept = hasTlsBackend ? "secure.wrap_socket(listener.accept()[0], True)" : "listener.accept()[0]";
        return string.Concat(heading.Select(line => Comment(line) + "\n"))
            + Preamble.ReplaceLineEndings("\n").Replace("CONNECT", Connect(site)).Replace("ACCEPT", accept)
            + (hasTlsBackend ? BackendTls.ReplaceLineEndings("\n") : "")
            + (tape.Any(FrameReplay.IsFrame) ? FrameReplay.Preamble.ReplaceLineEndings("\n") : "")
            + (recorded is { } start ? Renewal.ReplaceLineEndings("\n").Replace("RECORDED", $"{start.ToUnixTimeSeconds()}") : "")
            + string.Concat(script.Select(line => line + "\n"));
    }

    private static string Comment(string text) => "# " + string.Concat(text.Select(letter => letter is < ' ' or > '~' ? '?' : letter));

    private static string Connect(Site site)
    {
        const string plain = "socket.create_connection((\"127.0.0.1\", int(sys.argv[1])))";
        return site.Route.IsSecure
            ? $"((tls := ssl._create_unverified_context()).set_alpn_protocols([\"{site.Route.Protocol.Name}\"]) or tls).wrap_socket({plain})"
            : plain;
    }

    private static string? Move(WireEvent entry, PythonBytes bytes)
    {
        var who = $"\"{(entry.Actor.StartsWith("backend") ? "backend" : entry.Actor)}\"";
        return (entry.Direction, entry.Text) switch
        {
            (WireDirection.Received, _) => $"show({who})",
            (WireDirection.Sent, _) => $"send({who}, {bytes.Of(entry.Text, entry.Length)})",
            _ when FrameReplay.IsFrame(entry) => FrameReplay.Move(who, entry),
            (_, "closed its sending side") => $"peer({who}).shutdown(socket.SHUT_WR)",
            (_, "reset the connection") => $"close({who}, reset=True)",
            (_, "closed the connection") => $"close({who})",
            (_, var note) when note.Split(' ') is ["paused", "for", var time, "ms"] => $"time.sleep({time} / 1000)",
            (_, "stalled") => "time.sleep(1)",
            (_, "saw the connection close" or "saw the connection break") => null,
            _ => Comment($"Here: {entry.Actor} {entry.Text}"),
        };
    }
}
