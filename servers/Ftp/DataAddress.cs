using System.Net;

namespace RunTests.Servers.Ftp;

/// <summary>Reads where a client wants an active data connection to go. A malformed argument gives null.</summary>
internal static class DataAddress
{
    /// <summary>The argument of PORT: <c>127,0,0,1,4,210</c>.</summary>
    public static IPEndPoint? ParsePort(string argument)
    {
        byte?[] fields =
            [.. argument.Split(',', 7).Select(field => byte.TryParse(field, out var value) ? value : (byte?)null)];
        return fields is [{ } a, { } b, { } c, { } d, { } high, { } low]
            ? Endpoint(new IPAddress([a, b, c, d]), (high << 8) | low)
            : null;
    }

    /// <summary>The argument of EPRT: <c>|2|::1|1234|</c>.</summary>
    public static IPEndPoint? ParseExtended(string argument) =>
        argument.Split('|', 6) is ["", "1" or "2", var host, var port, ""]
            && IPAddress.TryParse(host, out var address)
            && ushort.TryParse(port, out var number)
            ? Endpoint(address, number)
            : null;

    private static IPEndPoint? Endpoint(IPAddress address, int port) =>
        port == 0 ? null : new IPEndPoint(address, port);
}
