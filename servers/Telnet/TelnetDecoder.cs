using System.Text;

namespace RunTests.Servers.Telnet;

/// <summary>
/// Takes the commands of RFC 854 out of a stream, leaving its data. It keeps no bytes between calls, and no input is
/// malformed.
/// </summary>
internal sealed class TelnetDecoder
{
    public const byte SubnegotiationEnd = 240;
    public const byte Subnegotiation = 250;
    public const byte Will = 251;
    public const byte Wont = 252;
    public const byte Do = 253;
    public const byte Dont = 254;
    public const byte Escape = 255;

    private Expecting _expecting;

    private enum Expecting
    {
        Data,
        Command,
        Option,
        Parameter,
        CommandInParameters,
    }

    public string Decode(ReadOnlySpan<byte> input)
    {
        var data = new StringBuilder();
        foreach (var next in input)
        {
            if ((_expecting, next) is (Expecting.Data, not Escape) or (Expecting.Command, Escape))
            {
                data.Append((char)next);
            }
            _expecting = (_expecting, next) switch
            {
                (Expecting.Data, Escape) => Expecting.Command,
                (Expecting.Command, Will or Wont or Do or Dont) => Expecting.Option,
                (Expecting.Command, Subnegotiation) => Expecting.Parameter,
                (Expecting.Parameter, Escape) => Expecting.CommandInParameters,
                (Expecting.Parameter, _) or (Expecting.CommandInParameters, not SubnegotiationEnd) =>
                    Expecting.Parameter,
                _ => Expecting.Data,
            };
        }
        return data.ToString();
    }
}
