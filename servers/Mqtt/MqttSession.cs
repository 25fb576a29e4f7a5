using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Mqtt;

/// <summary>
/// One client of the MQTT broker. It may publish once, or subscribe and be sent the test's <c>&lt;data&gt;</c>.
/// </summary>
internal sealed class MqttSession(Connection client, Exchange exchange)
{
    private readonly ReplySettings _settings = new(exchange.Test);

    public static async Task ServeAsync(Connection client, Exchange exchange)
    {
        var session = new MqttSession(client, exchange);
        var open = true;
        while (open && await client.ReadMessageAsync(MqttPacket.Parse, exchange) is { } packet)
        {
            open = await session.AnswerAsync(packet);
        }
        await client.LingerAsync();
    }

    /// <summary>False if the connection is to end.</summary>
    private async Task<bool> AnswerAsync(MqttPacket packet)
    {
        switch (packet.Type)
        {
            case MqttType.Connect:
                Record("client CONNECT", packet.Body.Length, packet.Body);
                return packet.IsValidConnect() && await AcknowledgeConnectAsync();
            case MqttType.Subscribe:
                Record("client SUBSCRIBE", packet.Body.Length, packet.Body);
                return packet.Subscription() is var (id, topic) && await DeliverAsync(id, topic);
            case MqttType.Publish:
                Record("client PUBLISH", packet.Body.Length, packet.Body);

                // Suites expect this line even from a client that just hangs up: it then has no bytes.
                Record("client DISCONNECT", 0, await client.ReadExactlyAsync(2) ?? []);
                return false;
            default:
                return false;
        }
    }

    private async Task<bool> AcknowledgeConnectAsync()
    {
        var (name, type) = _settings.Has("PINGRESP-as-CONNACK")
            ? ("PINGRESP-as-CONNACK", MqttType.PingResponse)
            : ("CONNACK", MqttType.ConnAck);
        var length = _settings.Number("remlen-CONNACK", byte.MaxValue) is int claimed and not 0 ? claimed : 2;
        var code = (byte)(_settings.Number("error-CONNACK", byte.MaxValue) ?? 0);
        return await client.WriteAsync(Sent(name, length, [(byte)type, (byte)length, 0, code]));
    }

    /// <summary>
    /// All packets go in one write, so the transcript does not depend on how soon the client hangs up.
    /// </summary>
    private async Task<bool> DeliverAsync(byte[] id, byte[] topic)
    {
        var (publishFirst, cutShort) = (_settings.Has("PUBLISH-before-SUBACK"), _settings.Has("short-PUBLISH"));
        byte[] packets = publishFirst ? Publish(topic, cutShort) : [.. SubAck(id), .. Publish(topic, cutShort)];
        if (!cutShort)
        {
            packets = [.. packets, .. publishFirst ? SubAck(id) : [], .. Disconnect()];
        }
        return await client.WriteAsync(packets) && !cutShort;
    }

    private byte[] SubAck(byte[] id) => Sent("SUBACK", 3, [(byte)MqttType.SubAck, 3, .. id, 0]);

    private byte[] Publish(byte[] topic, bool cutShort)
    {
        byte[] body = [.. topic, .. Latin1.Bytes(exchange.Test.Reply("data"))];
        var length = _settings.Has("excessive-remaining")
            ? [0xff, 0xff, 0xff, 0x80]
            : MqttPacket.EncodeLength(body.Length);
        return Sent("PUBLISH", body.Length, [(byte)MqttType.Publish, .. length, .. cutShort ? body[..^2] : body]);
    }

    private byte[] Disconnect() => _settings.Has("DISCONNECT-malformed")
        ? Sent("DISCONNECT-malformed", 2, [(byte)MqttType.Disconnect, 2, 0, 0])
        : Sent("DISCONNECT", 0, [(byte)MqttType.Disconnect, 0]);

    private byte[] Sent(string name, int length, byte[] packet)
    {
        Record($"server {name}", length, packet);
        return packet;
    }

    private void Record(string what, int length, byte[] bytes) =>
        exchange.Transcript.Append(Transcript.Server, $"{what} {length:x} {Convert.ToHexStringLower(bytes)}\n");
}
