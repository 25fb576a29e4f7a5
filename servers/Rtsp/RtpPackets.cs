using System.Text;
using System.Text.RegularExpressions;
using RunTests.Format.Dialects;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Rtsp;

/// <summary>The interleaved packets (RFC 2326, 10.12) that <c>rtp:</c> commands put after a reply.</summary>
internal static partial class RtpPackets
{
    public static string After(int part, ReplySettings settings, Dialect dialect)
    {
        // Test programs compare the payload with this. It holds bytes that could be mistaken for the start of a packet
        // or a reply.
        var filler = dialect.RtpFillerMimicsReply ? "$_1234\n\0Rsdf" : "$_1234\n\0asdf";
        var packets = new StringBuilder();
        foreach (var setting in settings.All("rtp:"))
        {
            var command = Command().Match(setting.Value);
            if (!command.Success)
            {
                throw settings.Error(setting, "write 'rtp: part N channel N size N', and optionally 'size_err N'");
            }
            int Number(string name) => command.Groups[name].Success ? int.Parse(command.Groups[name].ValueSpan) : 0;
            if (Number("part") == part)
            {
                var (size, claimed) = (Number("size"), Number("size") + Number("error"));
                packets.Append('$')
                    .Append((char)(byte)Number("channel"))
                    .Append((char)(byte)(claimed >> 8))
                    .Append((char)(byte)claimed);
                packets.Insert(packets.Length, filler, size / filler.Length).Append(filler, 0, size % filler.Length);
            }
        }
        return packets.ToString();
    }

    [GeneratedRegex(@"\Apart +(?<part>[0-9]{1,5}) +channel +(?<channel>[0-9]{1,3})"
        + @" +size +(?<size>[0-9]{1,5})(?: +size_err +(?<error>-?[0-9]{1,5}))?\z")]
    private static partial Regex Command();
}
