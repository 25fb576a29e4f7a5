using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.PingPong;

/// <summary>What a mail server sends for the name of a mailbox, a message or a client.</summary>
internal static class MailContent
{
    /// <summary>The section that the name's number picks if the test has it, or else <c>&lt;data&gt;</c>.</summary>
    public static string For(string name, TestCase test) =>
        DocumentNumber.FirstIn(name, test.Number) is { } found
            && test.Reply(DocumentNumber.SectionOf(found.Part)) is { Length: > 0 } content
            ? content
            : test.Reply("data");
}
