using System.Net;
using System.Net.Sockets;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Dns;

/// <summary>
/// A name server that gives every name the records in the test's <c>&lt;dns&gt;</c>, or without that section the
/// loopback addresses.
/// </summary>
internal static class DnsMock
{
    private const int HighestResponseCode = 15;
    private const int LongestDelayMilliseconds = 100_000;

    public static async Task AnswerAsync(Datagram packet, DatagramChannel channel, Exchange exchange)
    {
        if (DnsQuery.Parse(packet.Bytes) is not { } query)
        {
            exchange.Wire.Note(channel.Actor, "not a DNS query");
        }
        else if (await ResolveAsync(query, exchange) is { } answer)
        {
            channel.Send(answer, packet.Peer);
        }
    }

    /// <summary>Records a query, and gives its answer when that is due. Null if the client has gone by then.</summary>
    public static async Task<byte[]?> ResolveAsync(DnsQuery query, Exchange exchange)
    {
        exchange.Transcript.Append(Transcript.Dns, $"QNAME {query.Name} QTYPE {query.TypeName}\n");
        var settings = new ReplySettings(exchange.Test, "dns");
        var code = settings.Number($"Rcode-{query.TypeName}:", HighestResponseCode) ?? 0;
        var record = exchange.Test.Find("reply", "dns") is null
            ? DefaultRecord(query.TypeName)
            : Record(query.TypeName, settings);
        var answer = query.Answer(code, code == 0 ? record : null);
        var delay = settings.Number($"Delay-{query.TypeName}:", LongestDelayMilliseconds) ?? 0;
        return await exchange.DelayAsync(TimeSpan.FromMilliseconds(delay)) ? answer : null;
    }

    private static byte[]? DefaultRecord(string type) => type switch
    {
        "A" => IPAddress.Loopback.GetAddressBytes(),
        "AAAA" => IPAddress.IPv6Loopback.GetAddressBytes(),
        _ => null,
    };

    private static byte[]? Record(
        string type, ReplySettings settings) => (type, settings.All($"{type}:").LastOrDefault()) switch
        {
            ("A", { } setting) => Address(setting.Value, AddressFamily.InterNetwork),
            ("AAAA", { } setting) => Address(setting.Value, AddressFamily.InterNetworkV6),
            ("HTTPS", { } setting) => HttpsRecord.Encode(setting.Value)
                ?? throw settings.Error(setting, "give a priority and a target, then any of alpn=A,B and no-default-alpn"),
            _ => null,
        };

    /// <summary>Suites write a word such as "none" for a name without an address.</summary>
    private static byte[]? Address(string text, AddressFamily family) =>
        IPAddress.TryParse(text, out var address) && address.AddressFamily == family ? address.GetAddressBytes() : null;
}
