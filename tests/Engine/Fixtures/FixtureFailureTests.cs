using RunTests.Tests.Support;

namespace RunTests.Tests.Engine.Fixtures;

/// <summary>
/// One run of the real runner, over tests that must each fail in their own way. They need no package.
/// </summary>
[Platform("Linux")]
internal sealed class FixtureFailureTests
{
    private const string Url = "http://%HOSTIP:%CURLTESTPORT/curltest";

    private static readonly (string Command, string Client, string Verify, string Message)[] s_cases =
    [
        ($"{Url}/tweak?status=500", "", "<stats>\neach http_code = 200\n</stats>",
            "expects each http_code = 200, but in transfer 1 of 1, http_code is 500"),
        ($"{Url}/tweak?chunks=1", "<generate>\n%LOGDIR/sent 16K\n</generate>",
            "<identical>\n%LOGDIR/sent %LOGDIR/got\n</identical>", "they first differ at offset 0"),
        ($"{Url}/tweak", "", "<identical>\n%LOGDIR/got %LOGDIR/lost\n</identical>", "the copy does not exist"),
        ($"{Url}/tweak", "", "<identical>\n%LOGDIR/got ./%LOGDIR/got\n</identical>", "a file is compared with itself"),
        ($"{Url}/tweak", "<control>\nhold response\n</control>",
            "", "the command ended, with code 0, while this step was waiting"),
        ($"{Url}/tweak", "<control>\nreload httpd\n</control>", "", "the test has no httpd of its own"),
        ($"{Url}/tweak", "<control>\nstop apache\n</control>", "", "apache is not a fixture"),
    ];

    [Test]
    public async Task Each_new_section_can_fail_a_test()
    {
        using var folder = new TempFolder();
        foreach (var (index, (command, client, verify, _)) in s_cases.Index())
        {
            folder.Write($"data/test{index + 1}", $$"""
                <testcase>
                <info>
                <keywords>
                sample
                </keywords>
                </info>
                <client>
                <server>
                curltest
                </server>
                <name>
                must fail
                </name>
                <command option="no-output,no-include">
                '{{command}}' -o %LOGDIR/got -w '%{json}\n'
                </command>
                {{client}}
                </client>
                <verify>
                {{verify}}
                </verify>
                </testcase>
                """);
        }
        var result = await CommandLine.RunAsync(folder, "-a", "-n");
        Assert.That(result.Output, Does.Contain($"0 tests out of {s_cases.Length} reported OK"));
        Assert.That(
            s_cases.Select(test => test.Message).Where(message => !result.Output.Contains(message)), Is.Empty,
            result.Output);
    }
}
