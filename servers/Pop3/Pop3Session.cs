using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using RunTests.Servers.PingPong;

namespace RunTests.Servers.Pop3;

/// <summary>The POP3 mock. It keeps no state: any login works and no message is ever gone.</summary>
internal sealed class Pop3Session(ControlChannel control) : Session(control)
{
    private const string Fine = "+OK\r\n";
    private const string BadArguments = "-ERR Wrong arguments\r\n";
    private const string Unsupported = "-ERR Not supported\r\n";

    protected override string Greeting => Lines.Join([.. Lines.Banner(Test.Dialect), "+OK POP3 server ready"]);

    protected override Command? Parse(string line) => CommandParser.Plain(line) ?? CommandParser.Sasl(line);

    protected override string Rejection(string line) => "-ERR That is not a command";

    protected override Task AnswerAsync(Command command) => Control.SendAsync(Reply(command.Name, command.Argument));

    /// <summary>The content goes out as it is, so a test does its own dot-stuffing and ends its last line.</summary>
    private static string Multiline(string content) => $"+OK Lines follow\r\n{content}.\r\n";

    /// <summary>The digest of the timestamp and the password that APOP tests use.</summary>
    [SuppressMessage("Security", "CA5351", Justification = "RFC 1939 prescribes MD5.")]
    private static string ApopDigest() => Convert.ToHexStringLower(MD5.HashData("<1972.987654321@curl>secret"u8));

    private string Reply(string verb, string argument)
    {
        var (first, others) = Command.SplitWord(argument);
        return verb switch
        {
            "APOP" or "TOP" or "UIDL" when !Script.Capabilities.Contains(verb) => Unsupported,
            "APOP" or "TOP" when first.Length == 0 || others.Length == 0 => BadArguments,
            "USER" or "DELE" when argument.Length == 0 => BadArguments,
            "STAT" or "NOOP" or "RSET" when argument.Length > 0 => BadArguments,
            "USER" or "PASS" or "DELE" or "NOOP" or "RSET" or "QUIT" => Fine,
            "APOP" => others == ApopDigest() ? Fine : "-ERR Wrong digest\r\n",
            "CAPA" => Capabilities(),
            "AUTH" => Script.Mechanisms.Length == 0 ? Unsupported : Multiline(Lines.Join(Script.Mechanisms)),
            "RETR" or "TOP" => Multiline(MailContent.For(first, Test)),
            "LIST" => Multiline(
                Test.Dialect.StockListings ? Lines.Join("1 100", "2 4294967400", "3 200") : Test.Reply("data")),
            "UIDL" => Multiline(Lines.Join("1 1", "2 2", "3 4")),
            "STAT" => "+OK 3 4294967800\r\n",
            _ => Unsupported,
        };
    }

    private string Capabilities()
    {
        // A server offers APOP with a timestamp in its greeting, not here.
        var offered = Script.Capabilities.Where(capability => capability != "APOP").ToList();
        if (Script.Mechanisms.Length > 0)
        {
            offered.Add($"SASL {string.Join(' ', Script.Mechanisms)}");
        }
        return offered.Count == 0 ? Unsupported : Multiline(Lines.Join([.. offered]));
    }
}
