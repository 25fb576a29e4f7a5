using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Proxy.Judging;

/// <summary>Each kind of check fails when its expectation is wrong. The bundled suite shows each one holding.</summary>
internal sealed class ExpectCheckTests
{
    private const string Steps = "request POST /a\n> X-Sent: one, two\nbody hello\nread\nprobe";
    private const string Reply = "> HTTP/1.1 201 Created\n> X-Back: yes\nbody {\"n\":[1]}";

    private static readonly Scenario[] s_scenarios =
    [
        Misses("request method = GET", "the method is \"POST\""),
        Misses("request target !~ ^/a$", "the target is \"/a\""),
        Misses("request version = HTTP/1.0", "the request version is \"HTTP/1.1\""),
        Misses("request header x-sent absent", "request header x-sent is \"one, two\""),
        Misses("request header X-Sent list two, one", "request header X-Sent is"),
        Misses("request header X-Sent lacks TWO", "request header X-Sent is"),
        Misses("request header X-Sent has on", "request header X-Sent is"),
        Misses("request header X-Sent count 2", "request header X-Sent is"),
        Misses("request header X-Other empty", "request header X-Other is absent"),
        Misses("request body = hell", "the request body is \"hello\""),
        Misses("request 2 method = POST", "no such request reached a backend"),
        Misses("response status 200 3xx", "the status is 201"),
        Misses("response line ~ 200", "the response line is"),
        Misses("response trailer X-Back present", "response trailer X-Back is absent"),
        Misses("response body empty", "the response body is"),
        Misses("response json n.0 = 2", "response JSON n.0 is \"1\""),
        Misses("response json n.1 present", "response JSON n.1 is absent"),
        Misses("response interim 100", "there is no interim response"),
        Misses("response incomplete", "the response is a complete 201"),
        Misses("response none", "the response is a complete 201"),
        Misses("response 2 status 201", "that response was never read"),
        Misses("backend requests 2+", "the backends got 1 request"),
        Misses("backend /a complete 0", "the backends got 1 whole request for /a"),
        Misses("backend reused 1", "the backends got 0 requests on a used connection"),
        Misses("refused 201", "the backends got 1 request"),
        Misses("connection closed", "the connection is open"),
        Misses("connection 2 clean", "the connection was not probed"),
        Misses("tunnel = x", "the tunnel's content is \"\""),
        Misses(
            "either\nrefused 400\nor\nrequest method = POST\nresponse header X-Back = no\nend",
            "response header X-Back is \"yes\""),
        Case("one alternative is enough", "either\nrefused 400\nor\nresponse status 2xx\nend", "MUST", Scenario.Passes),
        Case(
            "a failure shows both sides and the clause", "response status 200", "MUST", "MUST: RFC 0 1: the rule",
            "client sent:", " got:\n    POST /a", "client got:\n    HTTP/1.1 201"),
        Case(
            "a SHOULD only warns", "response status 200", "SHOULD", Scenario.Passes,
            "the status is 201 (RFC 0 1: the rule)"),
        Case("advice only warns", "should response status 200", "MUST", Scenario.Passes, "Warning"),
        Case(
            "a duty of proxies only warns a gateway", "response status 200", "MUST\nbinds proxies", Scenario.Passes,
            "Warning"),
        Case(
            "a test of content fails at any level", "response status 200", "common practice\ncontent", "expect FAILED"),
        Case("a changed body fails at any level", "request body = other", "SHOULD", "expect FAILED"),
        Case("a misspelt field is an error", "request header X-Snet absent", "MUST", "did you mean X-Sent?"),
        Case("a misspelt path is an error", "backend /b requests 0", "MUST", "nothing in this test asks for /b"),
        new("checks need backends", Test(Script("true"), Section("expect", "backend requests 0")),
            "has no backends to look at"),
        new("a script needs a target", Test(Section("raw", "get /a"), Section("expect", "backend requests 0")),
            "has no proxy to talk to"),
        new("the exact checks see the raw client", Test(
                Section("server", "target") + Section("raw", "get /a"), Section("stdout", "other")),
            "stdout FAILED", "+HTTP/1.1 200 OK"),
        new("the exact checks see the backends",
            Test(Section("server", "target") + Section("command", "%TARGETURL/a"), Section("protocol", "other")),
            "protocol FAILED", "+GET /a HTTP/1.1"),
        new("the output of curl is judged", Test(
                Section("server", "target") + Section("command", "%TARGETURL/a"),
                Section("expect", "response json uri = /b")),
            "response JSON uri is \"/a\""),
        new("what the target cannot do is a skip",
            Test(Section("server", "target") + Section("needs", "forward") + Section("raw", "get /a")),
            "SKIPPED: the target does not act as a forward proxy"),
    ];

    private static readonly Batch s_batch = new(s_scenarios);

    [TestCaseSource(nameof(s_scenarios))]
    public Task The_console_says(Scenario scenario) => s_batch.AssertAsync(scenario);

    private static Scenario Misses(string check, string seen) =>
        Case(check.Replace('\n', ' '), check, "MUST", "expect FAILED", $"seen: {seen}");

    private static Scenario Case(string name, string check, string keywords, params string[] says) =>
        new(name, Test(
                Section("server", "target") + Section("raw", Steps), Section("expect", check),
                Section("backend", Reply), keywords, Section("clause", "RFC 0 1: the rule")),
            says);
}
