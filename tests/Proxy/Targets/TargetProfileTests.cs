using System.Text.RegularExpressions;
using RunTests.Engine;
using RunTests.Engine.Suites;
using RunTests.Format;
using RunTests.Format.Dialects;
using RunTests.Format.Parsing;
using RunTests.Proxy.Joining;
using RunTests.Proxy.Targets;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Proxy.Targets;

internal sealed class TargetProfileTests
{
    private const string Embedded = "format: 1\nembedded: yarp\nmode: reverse\n";

    private static readonly Scenario[] s_deviating =
    [
        new("a known deviation warns", Expecting("response status 201"), Scenario.Passes,
            "known deviation of mine: it is like that"),
        new("it does not hide another miss", Expecting("response status 201", "request method = PUT"),
            "seen: the method is \"GET\""),
        new("it does not hide a miss that reads otherwise", Expecting("response status 201"),
            "seen: the status is 200"),
        new("one that is gone is reported", Expecting("response status 200"), Scenario.Passes, "no longer occurs"),
    ];

    private static readonly Batch s_batch = new(s_deviating, "--target", "mine.profile")
    {
        Prepare = folder =>
            folder.Write("mine.profile", Embedded + Section(
                "deviation", "reason: it is like that", "1 the status is 2*", "2 the status is 200",
                "3 the status is 500", "4 the status is 500")),
    };

    [TestCaseSource(nameof(s_deviating))]
    public Task With_deviations(Scenario scenario) => s_batch.AssertAsync(scenario);

    [Test]
    public async Task Strict_fails_a_known_deviation_and_shows_the_exchange()
    {
        using var folder = SampleSuite.Of(Expecting("response status 201"));
        folder.Write("mine.profile", Embedded + Section("deviation", "reason: it is like that", "1 the status is 200"));
        var run = await CommandLine.RunAsync(folder, "--strict", "--target", "mine.profile");
        Assert.That((run.ExitCode, run.Output.Contains("client sent:")), Is.EqualTo((1, true)), run.ToString());
    }

    [
        TestCase(
            "--target-command", "echo cannot bind %TARGETPORT for %BACKENDS; exit 3",
            @"code 3\ncannot bind \d+ for( 127\.0\.0\.1:\d+){3}\n"),
    ]
    [TestCase("--target-command", "echo %TARGETPORT %BACKENS", "did you mean %BACKENDS")]
    [TestCase("--target", "absent.profile", @"no-such-proxy is not installed \(Debian package none\)")]
    public async Task A_target_that_does_not_start_stops_the_run(string flag, string value, string says)
    {
        using var folder = new TempFolder();
        folder.Write(
            "absent.profile", "format: 1\nmode: reverse\nports: TARGETPORT\nprogram: no-such-proxy\npackage: none\n");
        var run = await CommandLine.RunAsync(folder, "-a", flag, value, "1000", "1001");
        Assert.That((run.ExitCode, run.Shown()), Is.EqualTo((1, "1000")), run.ToString());
        Assert.That(run.Output, Does.Match(says));
    }

    [TestCase("format: 1\nembedded: yarp\n", "what kind of proxy")]
    [TestCase("format: 1\nmode: reverse\n", "no port for the proxy")]
    [TestCase(Embedded + "can: balance\n", "bad value for can")]
    [TestCase(Embedded + "<deviation>\n1 the status is 200\n</deviation>\n", "needs a reason")]
    [
        TestCase(
            Embedded + "<deviation>\nreason: why\n1000\n</deviation>\n",
            ":6: error: this is not a test's number and what is seen"),
    ]
    public void A_mistake_in_a_profile_is_named(string text, string says)
    {
        using var folder = new TempFolder();
        Assert.That(Assert.Throws<UsageException>(() => Find(folder.Write("p", text))).Message, Does.Contain(says));
    }

    [Test]
    public void A_misspelt_name_is_corrected() =>
        Assert.That(Assert.Throws<UsageException>(() => Find("ngnix")).Message, Does.Contain("did you mean nginx?"));

    [TestCase("p %TARGETPORT %BACKENDS", true, true)]
    [TestCase("p %TARGETPORT %BACKEND1", true, false)]
    [TestCase("p %TARGETPORT", false, false)]
    public void A_command_says_what_kind_of_proxy_it_starts(string command, bool reverse, bool balancing)
    {
        var profile = TargetProfile.ForCommand(command);
        Assert.That(
            (profile.IsReverse, profile.IsReverse && profile.Forwarded(3) > 1), Is.EqualTo((reverse, balancing)));
    }

    [Test]
    public void Every_built_in_deviation_belongs_to_a_bundled_test()
    {
        Assert.That(TargetProfile.BuiltInNames, Is.EquivalentTo(new[]
        {
            "yarp", "nginx", "haproxy", "caddy", "httpd", "varnish", "traefik", "trafficserver", "h2o", "lighttpd",
            "nghttpx", "squid", "tinyproxy", "privoxy", "mitmproxy",
        }));
        var tests = TargetProfile.BuiltInNames.SelectMany(name => Find(name).Deviations)
            .Select(deviations => deviations.Key);
        Assert.That(tests.Where(test => !new BundledSuite(null).Contains(test)), Is.Empty);
    }

    [Test]
    public void A_built_in_deviation_applies_to_its_bundled_test_and_to_no_other_of_that_number()
    {
        foreach (var profile in TargetProfile.BuiltInNames.Select(Find))
        {
            foreach (var deviations in profile.Deviations)
            {
                TestCase Read(string text) =>
                    SectionReader.Read(deviations.Key, "test", Dialect.Latest, SourceLine.Split(text));

                Assert.That(
                    profile.DeviationsFor(Read(new BundledSuite(null).Read(deviations.Key).Text)),
                    Is.EqualTo(deviations));
                Assert.That(profile.DeviationsFor(Read(Expecting("response status 200"))), Is.Empty);
            }
        }
    }

    [Test]
    public void Every_test_of_the_suite_has_one_level_and_a_clause()
    {
        var files = FolderList.Tests(Path.Join(CommandLine.Repository, "data")).Values
            .Where(file => File.ReadAllText(file).Contains("\nproxy-suite\n")).ToList();
        Assert.That(files, Has.Count.AtLeast(200));
        Assert.That(
            files.Where(file =>
                Regex.Count(
                    File.ReadAllText(file), "^(MUST|SHOULD|common practice|<clause>\n(?:RFC|gRPC|HTML) .*)$",
                    RegexOptions.Multiline) != 2),
            Is.Empty);
    }

    private static TargetProfile Find(string name) => TargetProfile.Find(name, ProxyTables.Vocabulary.Capabilities);

    private static string Expecting(params string[] checks) =>
        Test(Section("server", "target") + Section("raw", "get /a"), Section("expect", checks), keyword: "proxy-suite");
}
