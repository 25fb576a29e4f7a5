using System.Text.Json;
using RunTests.FaultyCache;
using RunTests.Tests.Support;

namespace RunTests.Tests.Proxy.Caching;

/// <summary>
/// The caching tests against a cache whose faults are known. Each test must miss for one, and none without.
/// </summary>
internal sealed class FaultyCacheTests
{
    private const int ForwardOnly = 4260;

    /// <summary>The tests for which each fault is switched on. A few need two faults at once.</summary>
    private static readonly Dictionary<Fault, string> s_misses = new()
    {
        [Fault.StoresNoStore] = "4135-4140 4154 4162 4164-4166 4168 4174 4284 4389 4392-4393",
        [Fault.StoresPrivate] = "4360 4362-4363 4367",
        [Fault.StoresAuthorized] = "4368-4370",
        [Fault.StoresPrivateFields] = "4146-4147 4364-4365",
        [Fault.StoresHopFields] = "4053-4054",
        [Fault.StoresCutResponses] = "4380-4382",
        [Fault.StoresPartAsWhole] = "4320-4321",
        [Fault.StoresPost] = "4033",
        [Fault.IgnoresMethod] = "4034-4037 4261-4264",
        [Fault.StoresConditionalAnswers] = "4038-4039",
        [Fault.StoresInterimFields] = "4040",
        [Fault.StoresHeadAsGet] = "4307",
        [Fault.StoresAnyStatus] = "4019-4032 4039 4366",
        [Fault.DropsFields] = "4045-4051 4274 4279 4387",
        [Fault.PadsContent] = "4055-4056 4058-4060 4306 4316 4383-4384",
        [Fault.ClaimsCoding] = "4157",
        [Fault.KeepsFirstResponse] = "4288 4309",
        [Fault.TruncatesLargeContent] = "4057",
        [Fault.SharesCollapsedResponses] = "4376-4379",
        [Fault.MatchesDirectivesByCase] = "4158-4160 4361",
        [Fault.ReadsFirstDirectiveLine] = "4075 4163",
        [Fault.SplitsQuotedStrings] = "4172-4173",
        [Fault.IgnoresNoCache] = "4141-4144 4200 4203 4343 4390",
        [Fault.IgnoresSharedMaxAge] = "4073-4074 4076-4077",
        [Fault.IgnoresMustUnderstand] = "4154-4155",
        [Fault.IgnoresTargetedPrivate] = "4388",
        [Fault.DropsRequestDirectives] = "4206",
        [Fault.NeverExpires] =
            "4013-4018 4065-4070 4086-4091 4094-4098 4100-4101 4104-4106 4126 4150 4152-4153 4169-4170 "
            + "4177 4179-4181 4191 4203 4286-4287 4302 4308 4310 4344 4348 4350 4352 4389-4393",
        [Fault.PrefersExpires] = "4078",
        [Fault.IgnoresInvalidExpires] = "4092-4093",
        [Fault.IgnoresAge] = "4109-4114 4116 4119-4121 4128 4133",
        [Fault.WrapsLargeAge] = "4117-4118",
        [Fault.OmitsAge] = "4127 4132 4134",
        [Fault.FreezesAge] = "4129-4131",
        [Fault.RewritesDate] = "4052",
        [Fault.ServesStaleWhenForbidden] = "4197-4199 4340-4342 4355",
        [Fault.ServesStaleWithoutLimit] = "4196 4349 4353-4354",
        [Fault.IgnoresHost] = $"4258-4259 {ForwardOnly}",
        [Fault.IgnoresQuery] = "4246-4249 4255",
        [Fault.LowersKey] = "4250-4251",
        [Fault.ShortensKey] = "4245 4252-4254 4256",
        [Fault.IgnoresVary] = "4215 4217-4222 4224-4226 4228-4233 4240-4241 4374",
        [Fault.ReadsFirstVaryMember] = "4223 4227",
        [Fault.IgnoresVaryStar] = "4234-4239",
        [Fault.MatchesAbsentFields] = "4216",
        [Fault.PassesOwn304] = "4271-4273",
        [Fault.KeepsFieldsAfter304] = "4275-4278",
        [Fault.FreshensForAnHour] = "4283",
        [Fault.TakesLengthFrom304] = "4281",
        [Fault.TakesAny304] = "4285",
        [Fault.KeepsAgeAfter304] = "4282",
        [Fault.OmitsEntityTag] = "4267",
        [Fault.OmitsModifiedSince] = "4269",
        [Fault.StrengthensEntityTag] = "4268",
        [Fault.ValidatesWithoutClientFields] = "4270",
        [Fault.MatchesAnyCondition] = "4296-4298 4303",
        [Fault.SendsBare304] = "4301",
        [Fault.PrefersModifiedSince] = "4299-4300",
        [Fault.IgnoresIfRange] = "4317-4319",
        [Fault.ShiftsRanges] = "4312-4315",
        [Fault.NeverInvalidates] = "4325-4328 4330 4333-4334",
        [Fault.InvalidatesKnownMethodsOnly] = "4329",
        [Fault.InvalidatesOneVariant] = "4335",
        [Fault.ReportsMissAsHit] = "4385-4386",
        [Fault.NeverValidates] = "4145 4265-4266",
        [Fault.HoldsOneResource] =
            "4000-4012 4071-4072 4079-4085 4099 4102-4103 4107-4108 4115 4122-4125 4148-4149 4151 4156 "
            + "4161 4167 4171 4175-4176 4178 4182 4190 4193-4195 4201 4205 4210-4214 4257 4305 4311 4345-4347 4351 4371-4373",
        [Fault.NeverFreshens] = "4280",
        [Fault.NeverCollapses] = "4375",
        [Fault.InvalidatesEverything] = "4331-4332 4336",
        [Fault.IgnoresRequestDirectives] = "4185-4189 4192 4202 4204",
        [Fault.IgnoresConditions] = "4289-4295",
    };

    /// <summary>These break no MUST. The first two are so much within the rules that they miss nothing.</summary>
    private static readonly Fault[] s_allowed =
    [
        Fault.NeverStores, Fault.StoresLate, Fault.NeverValidates, Fault.HoldsOneResource, Fault.NeverFreshens,
        Fault.NeverCollapses, Fault.InvalidatesEverything, Fault.IgnoresRequestDirectives, Fault.IgnoresConditions,
    ];

    private static readonly Lazy<Task<Dictionary<int, Outcome>>> s_faultyRun = new(async () =>
    {
        var faults = string.Join(
            ' ', s_misses.Keys.SelectMany(fault => TestsOf(fault).Select(test => $"--{fault}@{test}")));
        var outcomes = await RunAsync($"%BACKEND1 {faults}", "caching");
        outcomes[ForwardOnly] = (await RunAsync($"forward --{Fault.IgnoresHost}", $"{ForwardOnly}"))[ForwardOnly];
        return outcomes;
    });

    private static IEnumerable<Fault> Wrongs => Enum.GetValues<Fault>().Except(s_allowed);

    [Test]
    public async Task A_sound_cache_passes_without_a_warning()
    {
        var outcomes = await RunAsync("%BACKEND1", "caching");
        outcomes[ForwardOnly] = (await RunAsync("forward", $"{ForwardOnly}"))[ForwardOnly];
        Assert.That(outcomes, Has.Count.GreaterThan(200));
        Assert.That(outcomes.Where(test => test.Value is not { Verdict: "passed", Misses: "" }), Is.Empty);
    }

    [Test]
    public async Task Every_test_misses_for_some_fault() =>
        Assert.That((await s_faultyRun.Value).Where(test => test.Value.Misses.Length == 0), Is.Empty);

    [TestCaseSource(nameof(Wrongs))]
    public async Task A_fault_fails_a_test(Fault fault)
    {
        var outcomes = await s_faultyRun.Value;
        var alone = TestsOf(fault).Except(s_misses.Keys.Where(other => other != fault).SelectMany(TestsOf));

        // The date beside an entity tag is a SHOULD, and the request's directives bind only a forward proxy.
        var verdict = fault is Fault.OmitsModifiedSince or Fault.DropsRequestDirectives ? "passed" : "failed";
        Assert.That(
            alone.Select(test => outcomes[test]).Where(one => one.Misses.Length > 0).Select(one => one.Verdict),
            Has.Some.EqualTo(verdict));
    }

    [Test]
    public async Task A_cache_that_takes_its_liberties_fails_nothing()
    {
        var liberties = s_allowed.Except([Fault.NeverStores, Fault.HoldsOneResource]).Select(fault => $"--{fault}");
        var outcomes = await RunAsync($"%BACKEND1 {string.Join(' ', liberties)}", "caching");
        Assert.That(outcomes.Values.Count(outcome => outcome.Verdict == "passed"), Is.GreaterThan(200));
        Assert.That(outcomes.Where(test => test.Value.Verdict == "failed"), Is.Empty);
    }

    [TestCase("--NeverStores", TestName = "A proxy that does not cache passes no caching test")]
    [TestCase("--NeverStores@4065", "4065", TestName = "A test whose control is not reused is skipped")]
    public async Task Nothing_passes(string faults, string selection = "caching") =>
        Assert.That(
            (await RunAsync($"%BACKEND1 {faults}", selection)).Values.Select(one => one.Verdict).Distinct(),
            Is.EqualTo(["skipped"]));

    [Test]
    public async Task A_warm_cache_that_stores_by_default_fails_no_ordinary_test()
    {
        using var folder = new TempFolder();
        var run = await CommandLine.RunAsync(
            folder, "-a", "-j1", "--repeat=2", "--target-command", Command("%BACKEND1 --NeverExpires"),
            "1034", "1094", "1276", "1323");
        Assert.That(
            run.Output, Does.Contain("6 tests out of 6 reported OK").And.Contain("a cache need not keep this rule"));
    }

    private static string Command(string arguments) =>
        $"'{Path.Join(AppContext.BaseDirectory, "faulty-cache")}' %TARGETPORT {arguments}";

    private static IEnumerable<int> TestsOf(Fault fault) => s_misses[fault].Split(' ')
        .Select(range => range.Split('-').Select(int.Parse).ToList())
        .SelectMany(ends => Enumerable.Range(ends[0], ends[^1] - ends[0] + 1));

    private static async Task<Dictionary<int, Outcome>> RunAsync(string arguments, string selection)
    {
        using var folder = new TempFolder();
        await CommandLine.RunAsync(
            folder, "-a", "-j", "--json", "run.json", "--target-wait=60", "--target-command",
            Command(arguments), selection);
        return File.ReadLines(folder["run.json"])
            .Select(line => JsonElement.Parse(line))
            .Where(item => item.GetProperty("event").GetString() == "test-finished")
            .ToDictionary(
                item => item.GetProperty("number").GetInt32(),
                item => new Outcome(
                    item.GetProperty("verdict").GetString(),
                    item.TryGetProperty("misses", out var misses)
                        ? string.Join(
                            "; ", misses.EnumerateArray().Select(miss => miss.GetProperty("seen").GetString()))
                        : ""));
    }

    private sealed record Outcome(string Verdict, string Misses);
}
