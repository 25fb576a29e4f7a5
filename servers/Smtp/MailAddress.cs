using System.Text;
using System.Text.RegularExpressions;

namespace RunTests.Servers.Smtp;

/// <summary>The addresses that the SMTP mock accepts. Tests of refused recipients rely on how strict this is.</summary>
internal static partial class MailAddress
{
    /// <summary>Whether the text is <c>user@host.tld</c>. Bytes above 127 need the SMTPUTF8 capability.</summary>
    public static bool IsMailbox(string text, bool international) =>
        text.Split('@', 3) is [var user, var domain]
            && IsUser(user, international) && Domain().IsMatch(domain) && (international || Ascii.IsValid(domain));

    /// <summary>Whether the text could stand before the at sign.</summary>
    public static bool IsUser(string text, bool international) =>
        User().IsMatch(text) && (international || Ascii.IsValid(text));

    [GeneratedRegex(@"\A[A-Za-z0-9\x80-\xff._%+-]+\z")]
    private static partial Regex User();

    [GeneratedRegex(@"\A(?:[A-Za-z0-9\x80-\xff-]+\.)+[A-Za-z]{2,4}\z")]
    private static partial Regex Domain();
}
