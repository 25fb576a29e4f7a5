using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Proxy.Load;

/// <summary>
/// The steps and checks on time and traffic fail when they should. The bundled suite shows each one holding.
/// </summary>
internal sealed class CourseTests
{
    private const string Head = "> HTTP/1.1 200 OK\n> Transfer-Encoding: chunked\n>\n";
    private const string Offer =
        "request GET /a\n> Connection: Upgrade\n> Upgrade: websocket\n> Sec-WebSocket-Key: "
        + "AAECAwQFBgcICQoLDA0ODw==\n>\nread\n";

    private static readonly Scenario[] s_scenarios =
    [
        Case(
            "an order that is reversed", "signal b\nget /a\nsignal a", "", "order a before b",
            "seen: \"b\" came before \"a\""),
        Case(
            "a head that does not come raises no signal",
            "request GET /a\n>\nread head briefly as head\nsignal go\nread", "await go\necho", "signal head raised",
            "\"head\" was never signalled"),
        Case(
            "a part is read before the rest exists", "request GET /a\n>\nread content 3\nsignal go\nread",
            $"{Head}chunk one\nawait go\nchunk two\nlast-chunk\n>", "response body = onetwo", Scenario.Passes),
        Case(
            "what came before a break", "request GET /a\n>\nread until one\nsignal go\nread",
            $"{Head}chunk one\nawait go\nclose", "response error\nresponse received = two",
            "the content that was received is \"one\""),
        Case(
            "a client that does not read holds the backend up",
            "stop reading\nrequest GET /a\n>\nawait sent briefly\nsignal reading\nread",
            "> HTTP/1.1 200 OK\nbody pattern(32M)\nsignal sent", "order reading before sent", Scenario.Passes),
        Case(
            "a connection that stays open", "get /a", "echo\nwait closed briefly", "backend connection closed",
            "the backend's connection stays open"),
        Case(
            "an unfinished request",
            "request PUT /a\n> Content-Length: 9\n>\nsend pattern(4)\nawait begun briefly\nclose",
            "early\nsignal begun", "backend partial 2", "unfinished request"),
        Case(
            "a message of another kind", Offer + "read websocket text", "accept websocket\nwebsocket binary hi",
            "tunnel = hi", "is \"[binary frame]hi\""),
        Case(
            "a frame without its mask", Offer + "send \\x81\\x02hi", "accept websocket\nread websocket text",
            "backend tunnel = hi", "is \"[unmasked frame]hi\""),
        Case(
            "a ping between fragments is passed over", Offer + "read websocket text",
            "accept websocket\nwebsocket fragment text a\nwebsocket ping x\nwebsocket continuation b", "tunnel = ab",
            Scenario.Passes),
        Case(
            "traffic that is lost", "stop backend 1\nstop backend 2\nstop backend 3\ntraffic 4 get", "",
            "traffic answered", "a request was lost: the status is 502"),
        Case(
            "traffic ends with its script", "start traffic get post by 2 /api", "",
            "traffic answered\ntraffic finished\ntraffic intact\ntraffic once", Scenario.Passes),
        Case("a check on traffic needs some", "get /a", "", "traffic intact", "the script sent no traffic"),
        Case("a level needs counted traffic", "get /a", "", "level connections", "no step that sends a counted amount"),
        Case("what cannot be measured is no pass", "traffic 4 get", "", "level memory", "add process to <needs>"),
        Case("a misspelt kind of visit", "traffic 4 pots", "", "traffic intact", "did you mean \"post\"?"),
    ];

    private static readonly Batch s_batch = new(s_scenarios);

    [TestCaseSource(nameof(s_scenarios))]
    public Task The_console_says(Scenario scenario) => s_batch.AssertAsync(scenario);

    private static Scenario Case(string name, string raw, string backend, string checks, string says) => new(
        name,
        Test(
            Section("server", "target") + Section("raw", raw), Section("expect", checks),
            backend.Length == 0 ? "" : Section("backend", backend)),
        says);
}
