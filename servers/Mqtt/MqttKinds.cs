using RunTests.Servers.Hosting;

namespace RunTests.Servers.Mqtt;

/// <summary>This folder's rows of the server table.</summary>
internal static class MqttKinds
{
    public static ServerKind[] Rows { get; } =
    [
        ServerKind.Plain("mqtt", "MQTTPORT", Transport.IPv4, MqttSession.ServeAsync),
        ServerKind.Secure("mqtts", "MQTTSPORT", MqttSession.ServeAsync),
    ];
}
