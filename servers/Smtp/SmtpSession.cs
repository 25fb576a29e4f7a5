using System.Text;
using RunTests.Servers.PingPong;

namespace RunTests.Servers.Smtp;

/// <summary>
/// The SMTP mock. Tests compare the replies to HELP and VRFY byte for byte, so their wording is fixed.
/// </summary>
internal sealed class SmtpSession(ControlChannel control) : Session(control)
{
    private const string Fine = "250 OK\r\n";
    private const string BadArguments = "501 Wrong arguments\r\n";
    private const string BadAddress = "501 Invalid address\r\n";

    /// <summary>The name that the client greeted us with. It picks the reply section and names the upload.</summary>
    private string _client = $"{control.Exchange.Test.Number}";

    protected override string Greeting => Lines.Coded(220, Lines.Banner(Test.Dialect));

    private bool International => Script.Capabilities.Contains("SMTPUTF8");

    protected override Command? Parse(string line) => CommandParser.Plain(line) ?? CommandParser.Sasl(line);

    protected override string Rejection(string line) => "500 That is not a command";

    protected override Task AnswerAsync(Command command) =>
        command is { Name: "DATA", Argument: "" }
            ? ReceiveAsync()
            : Control.SendAsync(Reply(command.Name, command.Argument));

    /// <summary>What follows a prefix in the first of the words that has it, or null.</summary>
    private static string? ValueOf(string prefix, string[] words) =>
        words.FirstOrDefault(word => word.StartsWith(prefix, StringComparison.Ordinal))?[prefix.Length..];

    private string Reply(string verb, string argument) => verb switch
    {
        "DATA" or "NOOP" or "RSET" when argument.Length > 0 => BadArguments,
        "MAIL" or "VRFY" or "EXPN" when argument.Length == 0 => BadArguments,
        "NOOP" or "RSET" => Fine,
        "EHLO" => Hello(argument, Extensions()),
        "HELO" => Hello(argument, []),
        "MAIL" => Sender(argument.Split(' ')),
        "RCPT" => Recipient(argument),
        "VRFY" => Verify(Command.SplitWord(argument).First),
        "EXPN" => MailContent.For(_client, Test),
        "HELP" => Lines.Coded(
            214, "This server supports the following commands:",
            $"HELO EHLO RCPT DATA RSET MAIL VRFY EXPN QUIT HELP{(Script.Mechanisms.Length > 0 ? " AUTH" : "")}"),
        "QUIT" => "221 Goodbye\r\n",
        _ => $"500 {verb} is not supported\r\n",
    };

    private string[] Extensions() =>
        Script.Mechanisms.Length == 0
            ? Script.Capabilities
            : [.. Script.Capabilities, $"AUTH {string.Join(' ', Script.Mechanisms)}"];

    private string Hello(string client, string[] extensions)
    {
        _client = client.Length > 0 ? client : "[127.0.0.1]";
        return Lines.Coded(250, [$"localhost greets {_client}", .. extensions]);
    }

    private string Sender(string[] parameters)
    {
        if (ValueOf("FROM:", parameters) is null or "")
        {
            return BadAddress;
        }
        var tooLarge = long.TryParse(ValueOf("SIZE=", parameters), out var size)
            && long.TryParse(ValueOf("SIZE ", Script.Capabilities), out var limit)
            && size > limit;
        return tooLarge ? "552 The message is too large\r\n" : Fine;
    }

    private string Recipient(string argument) => ValueOf("TO:", [argument]) switch
    {
        null => BadArguments,
        ['<', .. var address, '>'] when MailAddress.IsMailbox(address, International) => Fine,
        _ => BadAddress,
    };

    private string Verify(string name)
    {
        var isMailbox = MailAddress.IsMailbox(name, International);
        if (!isMailbox && !MailAddress.IsUser(name, International))
        {
            return BadAddress;
        }
        return MailContent.For(_client, Test) is { Length: > 0 } reply ? reply
            : isMailbox && Ascii.IsValid(name) ? $"250 <{name}>\r\n"
            : $"250 <{name}@example.com>\r\n";
    }

    private async Task ReceiveAsync()
    {
        if (!_client.All(char.IsAsciiDigit))
        {
            await Control.ReplyAsync("501 Greet with the test's number to send mail");
            return;
        }
        await Control.ReplyAsync("354 Send the message");
        var connection = Control.Connection;
        var upload = new Upload(_client, Control);
        var end = new MessageEnd();
        while (!end.Found && (!connection.Buffered.IsEmpty || await connection.FillAsync()))
        {
            upload.Take(connection, end.Scan(connection.Buffered));
        }
        upload.Finish();
        await Control.SendAsync(Fine);
    }
}
