using System.Text.RegularExpressions;
using RunTests.Format;
using RunTests.Proxy.Backends;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Cases;

/// <summary>
/// A check that something is absent holds for any misspelt name, and a reply that nothing asks for is never
/// given. So whatever a test selects or forbids must occur in what it sends.
/// </summary>
internal sealed partial class Slips(TestCase test, ProxyCase read)
{
    /// <summary>Names and members that a proxy may add by itself.</summary>
    private static readonly string[] s_wellKnown =
    [
        "Accept", "Accept-Encoding", "Accept-Ranges", "Age", "Allow", "Alt-Svc", "Authorization",
        "Cache-Control", "Cache-Status",
        "Connection", "Content-Encoding", "Content-Length", "Content-Range", "Content-Type",
        "Cookie", "Date", "ETag", "Expect",
        "Expires", "Forwarded", "Host", "If-Modified-Since", "If-None-Match", "If-Range", "Keep-Alive",
        "Last-Modified", "Location",
        "Max-Forwards", "Pragma", "Proxy-Authenticate", "Proxy-Authorization", "Proxy-Connection",
        "Range", "Server", "Set-Cookie",
        "TE", "Trailer", "Transfer-Encoding", "Upgrade", "User-Agent", "Vary", "Via", "Warning",
        "WWW-Authenticate", "X-Backend",
        "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Port", "X-Forwarded-Proto", "X-Powered-By", "X-Real-IP",
        "chunked", "close", "gzip", "trailers",
    ];

    private static readonly string[] s_echoed = ["server", "method", "uri", "version", "headers", "body", "bodyLength"];

    private readonly string _sent = string.Concat(test.Sections
        .Where(section => section.Group is "reply" or "client" && section.Name != "name")
        .SelectMany(section => section.Lines.Select(line => line.Text))
        .Where(line => !line.TrimStart().StartsWith("on ")));

    /// <summary>The proxy may be set up to rewrite, or curl may work out paths and methods of its own.</summary>
    private bool IsOpenEnded => test.Find("client", "config") is not null || read.Client.Count == 0;

    public IEnumerable<Diagnostic> Find() => read.Expectations.Select(InCheck)
        .Concat(
            read.Backends.Replies
                .SelectMany(reply => reply.Conditions.Select(condition => InCondition(reply.Opening!, condition))))
        .Concat(read.Client.Select(step => InAwait(step, mayHang: false)))
        .Concat(read.Backends.Steps.Select(step => InAwait(step, mayHang: true)))
        .Append(Unread())
        .OfType<Diagnostic>()
        .Distinct();

    private static Diagnostic Error(Words words, string message, string hint) => words.Error(message, hint).Diagnostic;

    private Diagnostic? InCheck(Expectation check) =>
        !Mentions(check.PathEnd) ? Unasked(check.Words, check.PathEnd)
        : check.Absence is { IsJson: true } value ? InJsonPath(check.Words, value.Name)
        : check.Absence is { } field ? Unsent(check.Words, field.Name) ?? InMember(check.Words, field.Member)
        : check.Signals.Select(signal => Unraised(check.Words, signal)).FirstOrDefault(slip => slip is not null);

    private Diagnostic Unasked(Words words, string path) =>
        words.Warning($"nothing in this test asks for {path}", "spell the end of the path as the client does") with
        {
            Severity = _sent.Contains(path) || test.Find("client", "config") is not null
                ? Severity.Warning
                : Severity.Error,
        };

    private Diagnostic? InMember(Words words, string? member) =>
        member is not null && !_sent.Contains(member, StringComparison.OrdinalIgnoreCase)
        && !s_wellKnown.Contains(member, StringComparer.OrdinalIgnoreCase)
        && Spelling.Nearest(member, [.. Member().Matches(_sent).Select(found => found.Value), .. s_wellKnown])
            is { } meant
        && member.Length > 3
            ? words.Warning(
                $"nothing in this test sends {member}", $"did you mean {meant}? If not, name it in a comment in <raw>")
            : null;

    private Diagnostic? InCondition(Words opening, Condition condition) => condition switch
    {
        { PathEnd: { } path } when !Mentions(path) && !IsOpenEnded =>
            opening.Warning(
                $"nothing in this test asks for {path}, so this reply is never given",
                "spell the path as the client does"),
        { Method: { } method } when !IsOpenEnded && !HasWord(method) && !(method == "GET" && HasWord("HEAD")) =>
            opening.Warning(
                $"nothing in this test sends {method}, so this reply is never given",
                "spell the method as the client does"),
        { Field: { } name } => Unsent(opening, name) is { } slip ? slip with { Severity = Severity.Warning } : null,
        _ => Unraised(opening, condition.Signal),
    };

    private Diagnostic? InJsonPath(Words words, string path)
    {
        var parts = path.Split('.');
        if (read.Backends.Answers && !HasWord("echo"))
        {
            return parts.Where(part => !part.All(char.IsAsciiDigit) && !_sent.Contains($"\"{part}\""))
                .Select(part => words.Warning(
                    $"nothing in this test sends \"{part}\", so this check cannot fail",
                    "spell it as the backend does"))
                .FirstOrDefault();
        }
        return parts switch
        {
            ["headers", var name] when name.Any(char.IsAsciiLetterUpper) =>
                Error(
                    words, "the echo spells names in lower case, so this check cannot fail",
                    $"write {path.ToLowerInvariant()}"),
            ["headers", var name] => Unsent(words, name),
            [var only] when s_echoed.Contains(only) => null,
            _ => Error(
                words, $"the echo never has {path}, so this check cannot fail",
                $"it has {string.Join(", ", s_echoed)}, and headers.NAME"),
        };
    }

    /// <summary>
    /// A near miss of a name that occurs is a certain slip. Any other unknown name is a doubtful one.
    /// </summary>
    private Diagnostic? Unsent(Words words, string name)
    {
        if (name[0] == ':' || s_wellKnown.Contains(name, StringComparer.OrdinalIgnoreCase) || HasWord(name)
            || _sent.Contains($"{name}:", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }
        const string remedy = "name it in a comment in <raw>";
        return Spelling.Nearest(name, [.. FieldName().Matches(_sent).Select(field => field.Value), .. s_wellKnown])
            is { } meant
            ? Error(words, $"nothing in this test sends {name}", $"did you mean {meant}? If not, {remedy}")
            : words.Warning($"nothing in this test sends {name}", $"if the proxy might add it by itself, {remedy}");
    }

    /// <param name="mayHang">Waiting for a signal that never comes is how a backend stays silent.</param>
    private Diagnostic? InAwait(Step step, bool mayHang) => Unraised(step.Words, step.Awaits) is { } slip
        && (!mayHang
            || Spelling.Nearest(step.Awaits!, read.Steps.Select(other => other.Raises).OfType<string>()) is not null)
            ? slip with { Severity = Severity.Warning }
            : null;

    private Diagnostic? Unraised(Words words, string? signal) =>
        signal is null || read.Steps.Any(step => step.Raises == signal)
        ? null
        : Error(words, $"no script of this test signals \"{signal}\"", "add the step: signal " + signal);

    private Diagnostic? Unread() =>
        read.Client is [.., { Data: not null } last] && read.Client.All(step => step.Has(Traits.Gathers))
        ? last.Words.Warning("the script ends without reading a response", "add the step: read")
        : null;

    /// <summary>Whether a path ends with this, or one that is written with escapes might.</summary>
    private bool Mentions(string pathEnd) =>
        pathEnd.Length == 0 || Occurs(pathEnd, StringComparison.Ordinal, (_, after) =>
        !char.IsAsciiLetterOrDigit(after) && after is not ('/' or '-' or '_' or '.') || IsOpenEnded);

    private bool HasWord(string word) => Occurs(word, StringComparison.OrdinalIgnoreCase, (before, after) =>
        !IsOfName(before) && !IsOfName(after));

    private static bool IsOfName(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_';

    private bool Occurs(string text, StringComparison comparison, Func<char, char, bool> between)
    {
        for (var at = _sent.IndexOf(text, comparison); at >= 0; at = _sent.IndexOf(text, at + 1, comparison))
        {
            // The letter of an escape, as in \nHost, is no part of the word.
            var before = at == 0 || (at > 1 && _sent[at - 2] == '\\') ? ' ' : _sent[at - 1];
            if (between(before, at + text.Length < _sent.Length ? _sent[at + text.Length] : ' '))
            {
                return true;
            }
        }
        return false;
    }

    [GeneratedRegex(@"[-\w=]+")]
    private static partial Regex Member();

    [GeneratedRegex(@"(?<![-\w])[-\w]+(?=:)")]
    private static partial Regex FieldName();
}
