using RunTests.Engine.Fixtures;
using RunTests.Format.Fixtures;
using RunTests.Tests.Format.Fixtures;

namespace RunTests.Tests.Engine.Fixtures;

internal sealed class TransferStatsTests
{
    // Out of order, as parallel transfers are, and with the 000 of older releases.
    private static readonly string[] s_output =
    [
        """{"urlnum":1,"http_code":000,"http_version":"0","num_connects":0,"size_download":0,"errormsg":"refused"}""",
        """{"urlnum":0,"http_code":200,"http_version":"2","num_connects":1,"size_download":2048,"errormsg":null}""",
    ];

    [TestCase("transfers = 2", null)]
    [TestCase("transfers > 2", "the number of transfers is 2")]
    [TestCase("each http_code = 0|200", null)]
    [TestCase("each http_code = 200", "in transfer 2 of 2, http_code is 0 (refused)")]
    [TestCase("each errormsg < 1", "in transfer 1 of 2, errormsg is null")]
    [TestCase("any size_download = 2K", null)]
    [TestCase("any size_download >= 3K", "size_download is 2048, 0")]
    [TestCase("sum num_connects <= 1", null)]
    [TestCase("sum num_connects != 1", "the sum is 1: num_connects is 1, 0")]
    [TestCase("sum errormsg = 0", "only numbers have a sum, and errormsg is null, refused")]
    [TestCase("transfer 1 http_version = 2.0", null)]
    [TestCase("transfer 1 http_version = 1.1", "in transfer 1 of 2, http_version is 2")]
    [TestCase("transfer 3 http_code != 500", "there is no transfer 3, only 2")]
    [TestCase("each http_cod != 500", "this curl reports no http_cod; did you mean http_code?")]
    public void A_rule_holds_or_says_what_was_seen(string rule, string violation) =>
        Assert.That(
            TransferStats.Read(s_output).Stats.Violation(StatsRule.In(FixtureSectionTests.Section("stats", rule))[0]),
            Is.EqualTo(violation));

    [TestCase("", "the command printed no statistics")]
    [TestCase("{}\nbody{}", "line 2 of the standard output is not a JSON object")]
    [TestCase("200", "line 1 of the standard output is not a JSON object")]
    public void Other_output_is_refused(string output, string problem) =>
        Assert.That(TransferStats.Read(output.Split('\n')).Problem, Does.StartWith(problem));
}
