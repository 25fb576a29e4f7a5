using System.Globalization;
using CsCheck;
using RunTests.Format;
using RunTests.Proxy.Joining;
using RunTests.Proxy.Scripts;

namespace RunTests.Tests.Proxy.Caching;

internal sealed class CacheWordTests
{
    private static readonly DateTime s_now = new(1994, 11, 6, 8, 49, 37, DateTimeKind.Utc);

    [TestCase("date(0)", "Sun, 06 Nov 1994 08:49:37 GMT")]
    [TestCase("date(-37 rfc850)", "Sunday, 06-Nov-94 08:49:00 GMT")]
    [TestCase("date(+3600 asctime)", "Sun Nov  6 09:49:37 1994")]
    [TestCase("date(864000 asctime)", "Wed Nov 16 08:49:37 1994")]
    [TestCase("update(0)", null)]
    public void A_relative_date_has_three_forms(string written, string sent) =>
        Assert.That(RelativeDate.Read(written, Words.None)?.From(s_now), Is.EqualTo(sent));

    [Test]
    public void Any_offset_gives_that_date() => Gen.Int[-999_999_999, 999_999_999].Sample(
        seconds =>
            DateTime.ParseExact(
                RelativeDate.Read($"date({seconds})", Words.None).From(s_now), "R", CultureInfo.InvariantCulture)
            == s_now.AddSeconds(seconds),
        seed: "0000000000001",
        iter: 200);

    [TestCase("> Expires: date(soon)", "", "", "\"date(soon)\" is not a date")]
    [TestCase("> Expires: date(99999999999)", "", "", "is not a date")]
    [TestCase("control twin", "", "", "\"twin\" is not a path")]
    [TestCase("control /twin X: \\q", "", "", "unknown escape")]
    [TestCase("get /", "answer 103", "", "\"103\" is not a status")]
    [TestCase("get /", "answer 200 dated", "", "\"dated\" is left over")]
    [TestCase("get /", "", "response 2 from store", "\"store\" is not a source")]
    [TestCase("get /", "", "response 1 repeats 2", "can only repeat an earlier one")]
    [TestCase("get /", "", "response repeats 1", "can only repeat an earlier one")]
    [TestCase("get /", "", "response age 60-0", "\"0\" is not a count")]
    [
        TestCase(
            "get /", "", "either\ngiven response complete\nor\nresponse none\nend", "may not stand in an alternative"),
    ]
    public void A_slip_is_an_error(string raw, string backend, string expect, string message) => Assert.That(
        Assert.Throws<TestFormatException>(() =>
            ProxyTables.Vocabulary.Language.Read(raw, backend, expect)).Diagnostic.Message,
        Does.Contain(message));
}
