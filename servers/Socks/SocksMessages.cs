using System.Buffers.Binary;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Socks;

/// <summary>A SOCKS4 or SOCKS4a request to connect.</summary>
/// <param name="Destination">The port and address as sent, which the reply repeats.</param>
internal sealed record Socks4Request(int Port, string Destination)
{
    /// <summary>Bytes in the user name, and in the host name.</summary>
    public const int LongestName = 1024;

    private const int FixedLength = 8;

    public static Framed<Socks4Request> Parse(ReadOnlySpan<byte> input)
    {
        if (input.Length < FixedLength)
        {
            return default;
        }
        if (input is not [4, 1, ..])
        {
            return Framing.Malformed<Socks4Request>("not a SOCKS4 request to connect");
        }

        // The address 0.0.0.x says that a host name follows the user name.
        var end = FixedLength;
        for (var names = input[4..FixedLength] is [0, 0, 0, not 0] ? 2 : 1; names > 0; names--)
        {
            var window = input[end..Math.Min(input.Length, end + LongestName + 1)];
            var length = window.IndexOf((byte)0);
            if (length < 0)
            {
                return window.Length > LongestName
                    ? Framing.Malformed<Socks4Request>($"a name is over {LongestName} bytes")
                    : default;
            }
            end += length + 1;
        }
        return new(new(BinaryPrimitives.ReadUInt16BigEndian(input[2..]), Latin1.Text(input[2..FixedLength])), end);
    }
}

/// <summary>How a SOCKS5 client opens: its version, and the ways in which it can log in.</summary>
internal sealed record Socks5Greeting(int Version, int MethodCount)
{
    public static Framed<Socks5Greeting> Parse(ReadOnlySpan<byte> input) =>
        input is [var version, var count, .. var methods] && methods.Length >= count
            ? new(new(version, count), 2 + count)
            : default;
}

/// <summary>The user name and password of RFC 1929.</summary>
internal sealed record Socks5Login(string User, string Password)
{
    public static Framed<Socks5Login> Parse(ReadOnlySpan<byte> input)
    {
        if (input is [not 1, ..])
        {
            return Framing.Malformed<Socks5Login>("not a SOCKS5 login");
        }
        return input is [_, var userLength, .. var rest] && rest.Length > userLength
            && rest[userLength..] is [var passwordLength, .. var password] && password.Length >= passwordLength
            ? new(new(Latin1.Text(rest[..userLength]), Latin1.Text(password[..passwordLength])),
                3 + userLength + passwordLength)
            : default;
    }
}

/// <summary>A SOCKS5 request to connect.</summary>
/// <param name="Description">The address as <c>&lt;socks&gt;</c> spells it.</param>
/// <param name="Destination">The address type, address and port as sent, which the reply repeats.</param>
internal sealed record Socks5Request(int Version, int Port, string Description, string Destination)
{
    private const byte IPv4 = 1;
    private const byte HostName = 3;
    private const byte IPv6 = 4;

    public static Framed<Socks5Request> Parse(ReadOnlySpan<byte> input)
    {
        if (input is not [var version, var command, var reserved, var type, var first, ..])
        {
            return default;
        }
        if (command != 1 || reserved != 0 || type is not (IPv4 or HostName or IPv6))
        {
            return Framing.Malformed<Socks5Request>("not a SOCKS5 request to connect");
        }
        var portAt = 4 + (type == IPv4 ? 4 : type == IPv6 ? 16 : 1 + first);
        if (input.Length < portAt + 2)
        {
            return default;
        }
        var port = BinaryPrimitives.ReadUInt16BigEndian(input[portAt..]);
        var described = $"atyp {type} => {Describe(type, input[4..portAt].ToArray())}";
        return new(new(version, port, described, Latin1.Text(input[3..(portAt + 2)])), portAt + 2);
    }

    private static string Describe(byte type, byte[] address) => type switch
    {
        IPv4 => string.Join('.', address),
        IPv6 => string.Join(' ', address.Select(part => part.ToString("x2"))),
        _ => Latin1.Text(address.AsSpan(1)),
    };
}
