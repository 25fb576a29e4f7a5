using System.Text.RegularExpressions;
using RunTests.Format;

namespace RunTests.Servers.PingPong;

/// <summary>
/// How the name of a file, mailbox or message picks a section of <c>&lt;reply&gt;</c>. In test 12,
/// <c>12</c> means <c>&lt;data&gt;</c> and <c>120003</c> means <c>&lt;data3&gt;</c>.
/// </summary>
/// <param name="Part">What follows <c>data</c> in the section's name.</param>
internal readonly partial record struct ReplyName(long TestNumber, string Part)
{
    private const int PartsInTest = 10000;

    public string Section => $"data{Part}";

    /// <summary>Reads the first number in a name. Null if there is none.</summary>
    public static ReplyName? Find(string name, TestCase test)
    {
        if (!long.TryParse(Digits().Match(name).ValueSpan, out var number))
        {
            return null;
        }
        return number > PartsInTest && number != test.Number
            ? new ReplyName(number / PartsInTest, $"{number % PartsInTest}")
            : new ReplyName(number, "");
    }

    /// <summary>What a mail server sends for a name: the numbered section if the test has it, or else <c>&lt;data&gt;</c>.</summary>
    public static string MailContent(string name, TestCase test) =>
        Find(name, test) is { } found && test.Reply(found.Section) is { Length: > 0 } content ? content : test.Reply("data");

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
