using System.Text.RegularExpressions;
using RunTests.Servers.PingPong;

namespace RunTests.Servers.Imap;

/// <summary>
/// The IMAP mock. Tests compare the greeting and the replies to CAPABILITY, LOGIN, SELECT, FETCH,
/// STORE, EXPUNGE and NOOP byte for byte, so their wording is fixed.
/// </summary>
internal sealed partial class ImapSession(ControlChannel control) : Session(control)
{
    private readonly List<string> _deleted = [];
    private string _tag = "*";
    private string? _mailbox;

    protected override string Greeting =>
        Lines.Join([.. Lines.Banner(Test.Dialect), "* OK curl IMAP server ready to serve"]);

    private string BadArguments => Tagged("BAD Wrong arguments");

    protected override Command? Parse(string line)
    {
        // The lines of a SASL exchange belong to the command that began it.
        var command = CommandParser.Tagged(line) ?? CommandParser.Sasl(line);
        _tag = command?.Tag ?? _tag;
        return command;
    }

    protected override string Rejection(string line) => $"{line} BAD Command";

    protected override Task AnswerAsync(Command command) =>
        command.Name == "APPEND"
            ? AppendAsync(command.Argument)
            : Control.SendAsync(Reply(command.Name, command.Argument));

    private static string Unquote(string text) => text is ['"', .., '"'] ? text[1..^1] : text;

    private static (string First, string Others) Operands(string argument)
    {
        var (first, others) = Command.SplitWord(argument);
        return (Unquote(first), Unquote(others));
    }

    private string Reply(string verb, string argument)
    {
        var (first, others) = Operands(argument);
        return verb switch
        {
            "FETCH" or "STORE" or "SEARCH" or "CHECK" or "CLOSE" or "EXPUNGE" or "UID" =>
                _mailbox is null
                    ? Tagged("BAD No mailbox is selected")
                    : MailboxReply(verb, argument, MailContent.For(_mailbox, Test)),
            "CAPABILITY" => Capabilities(),
            "SELECT" => Select(Unquote(argument)),
            "LOGIN" or "CREATE" or "DELETE" => first.Length == 0 ? BadArguments : Completed(verb),
            "RENAME" or "COPY" => first.Length == 0 || others.Length == 0 ? BadArguments : Completed(verb),
            "LIST" or "LSUB" or "STATUS" =>
                first.Length == 0 ? BadArguments : MailContent.For(first, Test) + Completed(verb),
            "EXAMINE" =>
                first.Length == 0 ? BadArguments : MailContent.For(argument, Test) + Completed("[READ-ONLY] EXAMINE"),
            "NOOP" => argument.Length > 0
                ? BadArguments
                : Completed(verb, "22 EXPUNGE", "23 EXISTS", "3 RECENT", @"14 FETCH (FLAGS (\Seen \Deleted))"),
            "IDLE" => Lines.Join("+ Idling"),
            "LOGOUT" => Completed(verb, "BYE Closing"),
            _ => Tagged($"BAD {verb} is not supported"),
        };
    }

    private string MailboxReply(string verb, string argument, string content) => (verb, Operands(argument).First) switch
    {
        // For UID FETCH, tests expect the word FETCH where the message's number belongs.
        ("FETCH", _) or ("UID", "FETCH") => Fetch(argument, content),
        ("UID", ("COPY" or "STORE" or "SEARCH") and var action) => content + Completed(action),
        ("SEARCH", not "") => content + Completed(verb),
        ("STORE", not "") => Store(argument),
        ("CHECK", _) => Completed(verb),
        ("CLOSE", _) when _deleted.Count > 0 => Purge(verb, []),
        ("EXPUNGE", _) =>
            Purge(verb, _deleted.Count == 0 ? ["172 EXISTS"] : [.. _deleted.Select(message => $"{message} EXPUNGE")]),
        _ => BadArguments,
    };

    private string Capabilities()
    {
        string[] offered = [.. Script.Capabilities, .. Script.Mechanisms.Select(mechanism => $"AUTH={mechanism}")];
        return offered.Length == 0
            ? Tagged("BAD Command")
            : Completed("CAPABILITY", $"CAPABILITY IMAP4 {string.Join(' ', offered)}");
    }

    /// <summary>Every mailbox is the one of the example in RFC 3501, section 6.3.1.</summary>
    private string Select(string mailbox)
    {
        if (mailbox.Length == 0)
        {
            return BadArguments;
        }
        _mailbox = mailbox;
        return Completed(
            "[READ-WRITE] SELECT",
            "172 EXISTS",
            "1 RECENT",
            "OK [UNSEEN 12] Message 12 is first unseen",
            "OK [UIDVALIDITY 3857529045] UIDs valid",
            "OK [UIDNEXT 4392] Predicted next UID",
            @"FLAGS (\Answered \Flagged \Deleted \Seen \Draft)",
            @"OK [PERMANENTFLAGS (\Deleted \Seen \*)] Limited");
    }

    private string Fetch(string argument, string content)
    {
        var (message, items) = Operands(argument);
        return Completed("FETCH", $"{message} FETCH ({items} {{{content.Length}}}\r\n{content}{Script.AfterFetch})");
    }

    private string Store(string argument)
    {
        var (message, change) = Operands(argument);
        if (Command.SplitWord(change) is not ("+Flags", { Length: > 0 } flags))
        {
            return BadArguments;
        }
        if (flags == @"\Deleted")
        {
            _deleted.Add(message);
        }
        return Completed("STORE", $@"{message} FETCH (FLAGS (\Seen {flags}))");
    }

    private string Purge(string verb, string[] report)
    {
        _deleted.Clear();
        return Completed(verb, report);
    }

    private async Task AppendAsync(string argument)
    {
        var match = AppendArgument().Match(argument);
        if (!long.TryParse(match.Groups["size"].ValueSpan, out var size))
        {
            await Control.SendAsync(BadArguments);
            return;
        }
        await Control.ReplyAsync("+ Send the message");
        var connection = Control.Connection;
        var upload = new Upload(Unquote(match.Groups["mailbox"].Value), Control);
        while (upload.Size < size && (!connection.Buffered.IsEmpty || await connection.FillAsync()))
        {
            upload.Take(connection, (int)Math.Min(connection.Buffered.Length, size - upload.Size));
        }
        upload.Finish();

        // The line end that closes the command is part of neither transcript.
        await connection.ReadLineAsync();
        await Control.SendAsync(Completed("APPEND"));
    }

    private string Tagged(string text) => Lines.Join($"{_tag} {text}");

    private string Completed(string what, params string[] untagged) =>
        Lines.Join([.. untagged.Select(line => $"* {line}")]) + Tagged($"OK {what} completed");

    [GeneratedRegex(@"\A(?<mailbox>[^ ]+) [^{]*\{(?<size>[0-9]+)\}\z")]
    private static partial Regex AppendArgument();
}
