using RunTests.Proxy.Joining;
using RunTests.Proxy.Sites;
using RunTests.Proxy.Targets;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Proxy.Targets;

/// <summary>Holds each built-in profile to what it declares, with the real proxy if that is installed.</summary>
internal sealed class BuiltInProfileTests
{
    private const string Request = "request header X-Added = yes";
    private const string Response = "response header X-Added = yes";

    private static readonly string[] s_setups =
        ["", "tls", "impatient", "h2c", "h2", "http2", "http2 tls", "http2 h2c", "caching", "checking"];

    private static readonly (string Target, string Place, string Text, string Check)[] s_additions =
    [
        ("nginx", "global", "add_header X-Added yes;", Response),
        ("nginx", "server", "proxy_set_header X-Added yes;", Request),
        ("nginx", "route", "proxy_set_header X-Added yes;", Request),
        ("haproxy", "global", "h1-case-adjust x-added X-ADDED", "response status 200"),
        ("haproxy", "server", "http-request set-header X-Added yes", Request),
        ("haproxy", "route", "http-request set-header X-Added yes", Request),
        ("caddy", "global", "grace_period 5s", "response status 200"),
        ("caddy", "server", "request_header X-Added yes", Request),
        ("caddy", "route", "header_up X-Added yes", Request),
        ("httpd", "global", "RequestHeader set X-Added yes", Request),
        ("httpd", "server", "RequestHeader set X-Added yes", Request),
        ("httpd", "route", "RequestHeader set X-Added yes", Request),
        ("varnish", "global", "sub vcl_deliver { set resp.http.X-Added = \"yes\"; }", Response),
        ("varnish", "route", "set req.http.X-Added = \"yes\";", Request),
        ("traefik", "global", "serversTransport: { maxIdleConnsPerHost: 5 }", "response status 200"),
        ("trafficserver", "global", "CONFIG proxy.config.http.insert_forwarded STRING proto",
            "request header Forwarded present"),
        ("trafficserver", "route", "map /a http://backends/b @strategy=backends", "request target = /b"),
        ("h2o", "global", "header.set: \"X-Added: yes\"", Response),
        ("h2o", "server", "    header.set: \"X-Added: yes\"", Response),
        ("h2o", "route", "        header.set: \"X-Added: yes\"", Response),
        ("lighttpd", "global", "setenv.set-request-header = (\"X-Added\" => \"yes\")", Request),
        ("lighttpd", "server", "setenv.set-request-header = (\"X-Added\" => \"yes\")", Request),
        ("nghttpx", "global", "add-request-header=X-Added: yes", Request),
        ("squid", "global", "request_header_add X-Added yes", Request),
        ("tinyproxy", "global", "AddHeader \"X-Added\" \"yes\"", Request),
        ("privoxy", "global", "buffer-limit 8192", "response status 200"),
        ("mitmproxy", "global", "--modify-headers /~q/X-Added/yes", Request),
    ];

    [TestCaseSource(typeof(TargetProfile), nameof(TargetProfile.BuiltInNames))]
    public async Task Forwards_in_each_setup_takes_text_at_each_place_and_reloads_and_drains(string name)
    {
        var profile = TargetProfile.Find(name, ProxyTables.Vocabulary.Capabilities);
        var additions = s_additions.Where(row => row.Target == name).ToList();
        Assert.That(additions.Select(row => row.Place), Is.EquivalentTo(profile.Program.Places));
        string[] tests =
        [
            .. s_setups.Where(words => Offers(profile, words)).Select(words => Exchange($"target {words}", "get /a")),
            .. additions.Select(row => Exchange(
                "target", "get /a",
                row.Check, $"<config target=\"{name}\" place=\"{row.Place}\">\n{row.Text}\n</config>\n")),
            .. When(profile.Declares("reload"), Exchange("target", "reload\nget /a")),
            .. When(profile.Declares("drain"), Exchange("target", "get /a\nclose\ndrain\nwait stopped")),
        ];
        using var folder = SampleSuite.Of(tests);
        var run = await CommandLine.RunAsync(folder, "-a", "-j4", "--target", name);
        if (run.ToString().Contains("is not installed"))
        {
            Assert.Ignore($"{name} is not installed");
        }
        Assert.That(
            run.Output, Does.Contain($"{tests.Length} tests out of {tests.Length} reported OK"), run.ToString());
    }

    private static bool Offers(TargetProfile profile, string words)
    {
        var setup = new Setup(words.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return setup.Words.All(word => profile.Offers(word, setup));
    }

    private static string[] When(bool holds, string test) => holds ? [test] : [];

    private static string Exchange(
        string server, string raw, string check = "response status 200", string config = "") =>
        Test(
            Section("server", server) + config + Section("raw", raw), Section("expect", check), keyword: "proxy-suite");
}
