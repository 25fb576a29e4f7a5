using CsCheck;
using RunTests.Servers.Fixtures.Handlers;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Fixtures;

internal sealed class TweakTests
{
    [Test]
    public void Reads_every_parameter()
    {
        var expected = new Tweak
        {
            Status = 503,
            Chunks = 0,
            ChunkSize = 7,
            ChunkDelay = TimeSpan.FromMinutes(2),
            Delay = TimeSpan.FromSeconds(3),
            BodyError = BodyError.Reset,
            Id = "a b",
        };
        Assert.That(
            Tweak.Parse("?status=503&chunks=0&chunk_size=7&chunk_delay=2mi&delay=3&body_error=reset&id=a%20b").Tweak,
            Is.EqualTo(expected));
    }

    [TestCase("status=99")]
    [TestCase("chunks=-1")]
    [TestCase("chunk_size=99999999999")]
    [TestCase("chunk_delay=1.5s")]
    [TestCase("delay")]
    [TestCase("body_error=explode")]
    [TestCase("id=a%0D%0Ab")]
    [TestCase("colour=red")]
    public void A_bad_value_is_named(string pair) =>
        Assert.That(Tweak.Parse($"?chunks=1&{pair}").Problem, Does.StartWith($"bad parameter {pair}: "));

    [Test]
    public void Any_query_gives_a_tweak_or_a_problem() =>
        Gen.OneOf(
            Gen.OneOfConst("&", "=", "%", "delay=", "chunks=", "id=", "99999999999", "d"),
            ParserLaws.Bytes(0, 3)).Array[0, 8]
            .Select(pieces => Tweak.Parse(string.Concat(pieces)))
            .ForAll(result => Assert.That(result.Tweak is null, Is.EqualTo(result.Problem is not null)));

    [Test]
    public async Task A_hold_keeps_back_its_own_responses_one_at_a_time()
    {
        var holds = new ResponseHolds();
        var hold = holds.Open("mine");
        var (first, second, other) = (holds.PassAsync("mine"), holds.PassAsync("mine"), holds.PassAsync("other"));
        await hold.NextAsync(default);
        Assert.That((first.IsCompleted, second.IsCompleted, other.IsCompleted), Is.EqualTo((false, false, true)));
        await hold.NextAsync(default);
        Assert.That((first.IsCompleted, second.IsCompleted), Is.EqualTo((true, false)));
        hold.Dispose();
        Assert.That(second.IsCompleted && holds.PassAsync("mine").IsCompleted);
    }
}
