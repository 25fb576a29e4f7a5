using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Accounts;

/// <summary>The part of a reproducer that plays frames. They are on the tape as notes: <c>frame TYPE FLAGS STREAM PAYLOAD</c>.</summary>
internal static class FrameReplay
{
    /// <summary>The proxy numbers a backend's streams, so there a stream is named by its place among the requests.</summary>
    public const string Preamble = """

        NAMES = "DATA HEADERS PRIORITY RST_STREAM SETTINGS PUSH_PROMISE PING GOAWAY WINDOW_UPDATE CONTINUATION".split()
        unread, streams, took_bytes = {}, [], took
        def pack(kind, flags, stream, data): return len(data).to_bytes(3, "big") + struct.pack(">BBi", kind, flags, stream) + data
        def frame(who, kind, flags, stream, data):
            if who == "backend" and stream > len(streams): return print("backend has no request", stream)
            if who == "backend" and stream: peers[who], stream = streams[stream - 1]
            if who != "backend": unread.setdefault(peer(who), b"")
            send(who, pack(kind, flags, stream, data))
        def took(who, data):
            link = peers[who]
            if data.startswith(b"PRI * HTTP/2.0"): unread[link], data = b"", data[24:]; send(who, pack(4, 0, 0, b""))
            if link not in unread: return took_bytes(who, data)
            rest = unread[link] + data
            while len(rest) >= (end := 9 + int.from_bytes(rest[:3], "big")):
                (kind, flags, stream), data, rest = struct.unpack(">BBi", rest[3:9]), rest[9:end], rest[end:]
                print(who, "got", NAMES[kind] if kind < 10 else kind, f"flags={flags} stream={stream}", data[:300])
                if who == "backend" and kind == 1 and (link, stream) not in streams: streams.append((link, stream))
                if who == "backend" and kind in (4, 6) and not flags & 1: send(who, pack(kind, 1, 0, data * (kind == 6)))
            unread[link] = rest

        """;

    public static bool IsFrame(WireEvent entry) => entry.Direction == WireDirection.Note && entry.Text.StartsWith("frame ");

    public static string Move(string who, WireEvent entry)
    {
        var words = entry.Text.Split(' ', 5);
        var payload = new PythonBytes([]).Of(words[4], entry.Length - entry.Text.Length + words[4].Length);
        return $"frame({who}, {words[1]}, {words[2]}, {words[3]}, {payload})";
    }
}
