using RunTests.Tests.Support;
using static RunTests.Tests.Support.SampleSuite;
using static RunTests.Tests.Support.Scenario;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Engine.Verification;

/// <summary>
/// Through the real command line: each kind of check holds when it is right, and fails naming its section when it is
/// wrong.
/// </summary>
[Platform(Exclude = "Win")]
internal sealed class CheckTests
{
    private const string Out = "%LOGDIR/out";

    private static readonly string s_quietHello = Hello.Replace("<data>", "<data nocheck=\"yes\">");
    private static readonly string s_tunnel = Get("-p -x %HOSTIP:%PROXYPORT -A '' --proxy-header Proxy-Connection:")
        .Replace("http\n", "http\nhttp-proxy\n");
    private static readonly string s_upload =
            Section("server", "ftp") + Section($"file name=\"{Out}\"", "right") + Section(
        "command", $"-T {Out} ftp://%HOSTIP:%FTPPORT/%TESTNUMBER");

    private static readonly Scenario[] s_scenarios =
    [
        .. Pair("protocol", "protocol", "--pd---e---", Test(Get(), Request, Hello), ("GET /", "PUT /")),
        .. Pair(
            "data", "data", "---d---e---", Test(Get("--no-include"), reply: Hello + Section("datacheck", "hello")),
            (Section("datacheck", "hello"), "")),
        .. Pair(
            "datacheck", "data", "---d---e---", Test(Get("--no-include"), reply: Hello + Section("datacheck", "hello")),
            ("<datacheck>\nh", "<datacheck>\nH")),
        .. Pair(
            "stdout", "stdout", "s------e---", Test(Script("echo right"), Section("stdout", "right")),
            (">\nright", ">\nright ")),
        .. Pair(
            "stderr", "stderr", "-r-----e---", Test(Script("echo right >&2"), Section("stderr", "right")),
            (">\nright", ">\nright\r")),
        .. Pair(
            "upload", "upload", "----u--e---", Test(s_upload, Section("upload", "right")),
            ("<upload>\nright", "<upload>\nright\n")),
        .. Pair("proxy", "proxy", "-----P-e---", Test(
            s_tunnel, Section("proxy crlf=\"yes\"", "CONNECT %HOSTIP:%HTTPPORT HTTP/1.1", "Host: %HOSTIP:%HTTPPORT", "")
                + Section("strip", "^User-Agent", "^Proxy-Connection"),
            s_quietHello + Section("connect", "HTTP/1.1 200 OK", "")), ("CONNECT %HOSTIP", "CONNECT elsewhere")),
        .. Pair(
            "file2", "output", "------oe---", Test(
                    Script($"echo right > {Out}"),
                    Section($"file name=\"{Out}\"", "right") + Section($"file2 name='{Out}'", "right")),
            ("'>\nright", "'>\nwrong")),
        .. Pair(
            "errorcode", "exit", "-------e---", Test(Script("exit 7"), Section("errorcode", "6, 7")), ("6, 7", "6, 8")),
        .. Pair(
            "notexists", "notexists", "-------e---", Test(Script($"touch {Out}"), Section("notexists", $"{Out}2")),
            ($"{Out}2", Out)),
        .. Pair(
            "postcheck", "postcheck", "-------e---",
            Test(Script($"touch {Out}"), Section("postcheck", $"test -f {Out}")), ("test -f", "test -d")),

        new("the exit code counts unasked", Test(Script("echo a; exit 3"), Section("stdout", "a")),
            "returned 3, when expecting 0"),
        new("a crash is no exit code", Test(Script("kill -SEGV $$"), Section("errorcode", "0, 11")), "exit FAILED"),
        new("a request that was never made", Test(Section("server", "http") + Script("true"), Request),
            "no content at all"),
        new("a request too many", Test(Get("http://%HOSTIP:%HTTPPORT/%TESTNUMBER"), Request, s_quietHello),
            "protocol FAILED", "\n+GET /"),
        new("a file that was never written", Test(Script("true"), Section($"file name=\"{Out}\"", "right")),
            "There is no such file"),
        new("output where none is expected", Test(Script("echo noise"), Section("stdout", "%EMPTY")), "stdout FAILED"),
        new("a missing last newline", Test(Script("printf right"), Section("stdout", "right")), "stdout FAILED"),
        new("bytes that are no UTF-8 stay apart",
            Test(Script("printf \"\\376\\n\""), Section("stdout", "%hex[%ff]hex%")), "stdout FAILED"),
        new("an expectation that cannot be loaded", Test(Script("true"), Section("stdout loadfile=\"absent\"")),
            "cannot load absent"),
        new("an edit applies to the output",
            Test(Script("echo at 12"), Section("stdout", "at N") + Section("stripfile", @"s/\d+/N/")), Passes),
        new("a strip that leaves nothing to compare", Test(Get(), Request + Section("strip", "^"), Hello),
            Passes, "<strip> drops every line of <protocol>"),
        new("an output over the limit", Test(
                Script($"dd if=/dev/null of={Out} bs=1048576 seek=513 2>/dev/null"),
                Section($"file name=\"{Out}\"", "a")),
            "output size limit of 512 MiB"),
        new("a command whose output runs away", Test(
                Script("dd if=/dev/null of=%LOGDIR/stdout%TESTNUMBER bs=1048576 seek=513; sleep 600")),
            "output FAILED", "limit of 512 MiB, so the test's processes were killed"),
        new("a pattern over the time limit",
            Test(Script("echo %repeat[60 x a]%b"), Section("stdout", "a") + Section("stripfile", @"s/^(a|aa)+\1$//")),
            "pattern time limit of 5 seconds"),
        new("an output that is a named pipe", Test(Script($"mkfifo {Out}"), Section($"file name=\"{Out}\"", "a")),
            "output (", "FAILED"),
        new("a server that throws", Test(
                Get(), Section("errorcode", "0, 52, 56"), Section("data hex=\"yes\" nocheck=\"yes\"", "zz")),
            "server FAILED", "cannot be decoded"),
        new("a precheck that objects", Test(Section("precheck", "echo not today") + Script("true")),
            "SKIPPED: not today"),
        new("a precheck that is not there", Test(Section("precheck", "./absent check") + Script("true")),
            "SKIPPED: precheck command error"),
        new("a postcheck that is not there", Test(Script("true"), Section("postcheck", "./absent")), "FAILED"),

        new("a misspelt check", Test(Script("true"), Section("stdot", "a")), "FILE:18: error: unknown section <stdot>",
            " 18 | <stdot>", "hint: did you mean <stdout>?"),
        new("an unclosed condition", Test(Script("true"), "%if http\n"), "FILE:18: error: %if is never closed"),
        new("an edit that does not compile", Test(Script("true"), Section("stripfile", "s/(//")),
            "FILE:19: error: the line edit does not compile"),
        new("a missing include", Test(Script("true"), Section("stdout", "%include absent%")),
            "FILE:19: error: cannot include absent"),
        new("an empty file", "", "FILE:1: error: the file is empty"),
        new("a misplaced check", Test(Script("true") + Section("stdout", "a")), Passes,
            "FILE:16: warning: <stdout> is ignored in <client>"),
        new("a CRLF checkout", Test(Get(), Request, Hello).Replace("\n", "\r\n"), "--pd---e---" + Passes),
        new("a CRLF checkout that lost a meant CRLF", Test(Get(), Request.Replace(" crlf=\"yes\"", ""), Hello)
            .Replace("\n", "\r\n"), "protocol FAILED", "every line of the file ends in CRLF"),
    ];

    private static readonly Batch s_batch = new(s_scenarios, "-n");

    [TestCaseSource(nameof(s_scenarios))]
    public Task TheConsoleGivesTheTrueVerdict(Scenario scenario) => s_batch.AssertAsync(scenario);

    private static Scenario[] Pair(
        string section, string subject, string flags, string text, (string Right, string Wrong) spoil) =>
    [
        new($"{section} holds", text, flags + Passes),
        new($"{section} is wrong", text.Replace(spoil.Right, spoil.Wrong), $": {subject} ",
            "FAILED", $": error: <{section}> does not hold", "repeat with: runtests "),
    ];
}
