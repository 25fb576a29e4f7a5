using RunTests.Engine.Execution;
using RunTests.Engine.Results;
using RunTests.Engine.Scheduling;
using RunTests.Engine.Selection;
using RunTests.Proxy.Joining;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Traffic;
using RunTests.Runner.Commands;
using RunTests.Runner.Options;
using RunTests.Tests.Support;

namespace RunTests.Tests.Proxy.Spoiling;

/// <summary>Every bundled proxy test can miss by its own checks, and so can each of their lines.</summary>
[Parallelizable(ParallelScope.Children)]
internal sealed class SpoiledExchangeTests
{
    private static readonly string s_tests = Path.Join(CommandLine.Repository, "data", "proxy");

    /// <summary>Each test of caching has a fault of its own in <c>FaultyCacheTests</c>.</summary>
    private static IEnumerable<string> Topics =>
        Directory.GetDirectories(s_tests).Select(Path.GetFileName).OfType<string>().Except(["caching"]).Order();

    [TestCaseSource(nameof(Topics))]
    public async Task Each_check_misses_for_a_wrong_proxy_or_a_spoiled_exchange(string topic)
    {
        using var folder = new TempFolder();
        var numbers = Directory.GetFiles(Path.Join(s_tests, topic), "test*")
            .Where(path => !File.ReadLines(path).Contains("soak"))
            .Select(path => Path.GetFileName(path)["test".Length..])
            .ToList();
        Dictionary<TestId, List<string>> unmoved = [];
        HashSet<TestId> ran = [];
        foreach (var (target, isReverse) in Targets(folder).TakeWhile(_ => numbers.Count > 0))
        {
            var spoiler = new Spoiler(isReverse);
            foreach (var result in await RunAsync(spoiler, ["-o", $"LOGDIR={folder["log"]}", target, .. numbers]))
            {
                var id = result.Test.Id;
                if (spoiler.Unmoved.TryGetValue(id, out var lines))
                {
                    unmoved[id] = ran.Add(id) ? lines : [.. unmoved[id].Intersect(lines)];
                }
                else if (!ran.Contains(id))
                {
                    var why = $"any check, since it did not run with {target}: {result.SkipReason}{result.Failure?.Detail}";
                    unmoved[id] = [.. unmoved.GetValueOrDefault(id, []), why];
                }
            }
            numbers = [.. unmoved.Where(test => test.Value.Count > 0).Select(test => $"{test.Key.Number}").Distinct()];
        }
        var complaints = unmoved.SelectMany(test => test.Value.Select(line => $"{test.Key}: nothing misses {line}")).Order().ToList();
        Assert.That(complaints, Is.Empty, $"Mend the check, or add to the spoils or the targets:\n{string.Join('\n', complaints)}");
    }

    [TestCase("response status 200", new string[0])]
    [TestCase("response status 200\nbackend requests 0+", new[] { "backend requests 0+" })]
    [TestCase("either\nresponse complete\nor\nresponse incomplete\nend", new[] { "response complete | response incomplete", "any of its checks" })]
    [TestCase("backend requests 1+", new[] { "any of its checks" })]
    public void A_check_that_cannot_miss_is_named(string expect, string[] named)
    {
        var stage = new Stage(TimeSpan.Zero, CancellationToken.None);
        stage.Client.Replies.Add(new([], new HttpMessage { IsEmpty = false, HasHead = true, IsComplete = true, Status = 200 }));
        stage.Backends.Requests.Enqueue(new("1", new HttpMessage { IsEmpty = false, HasHead = true, IsComplete = true, Method = "GET" }));
        var test = ProxyTables.Vocabulary.Language.Read("get /a", expect: expect);
        Assert.That(new Spoiler(isReverse: true).Try(stage, test), Is.EqualTo(named));
    }

    /// <summary>Each gets the tests that those before it skipped, or in which they left a check unmoved.</summary>
    private static IEnumerable<(string Flag, bool IsReverse)> Targets(TempFolder folder)
    {
        var crude = $"'{Path.Join(AppContext.BaseDirectory, "crude-proxy")}' %TARGETPORT Garbled 502";
        yield return ("--target=yarp", true);
        yield return ($"--target-command={crude}", false);

        // It takes either signal as the order to die.
        var profile = $"""
            format: 1
            mode: reverse
            can: balancing upgrade impatient checking
            ports: TARGETPORT
            reload: signal TERM
            drain: signal TERM
            <command>
            {crude} %BACKENDS
            </command>
            """;
        yield return ($"--target={folder.Write("crude.profile", profile)}", true);
    }

    private static async Task<IReadOnlyList<TestResult>> RunAsync(Spoiler spoiler, string[] arguments)
    {
        var settings = RunTests.Runner.Cli.CommandLine.Parse(["-a", "-n", "-j8", "--bundled", .. arguments]);
        var suite = EngineOptions.LocateSuite(settings);
        var tables = ExtensionTable.Create(settings, spoiler);
        await using var session = await RunSession.StartAsync(
            EngineOptions.ForExecution(settings, suite), EngineOptions.ForClient(settings), suite, tables, CancellationToken.None);
        var plan = new Planner(EngineOptions.ForSelection(settings, suite), suite, tables, session.Client.Features).Select();
        var schedule = EngineOptions.ForSchedule(settings);
        var concurrency = Concurrency.Choose(schedule, false, plan.Tests.Count);
        var state = new RunState(schedule, plan, concurrency, TimeProvider.System, _ => { });
        state.Start([], [], []);
        await new Dispatcher(session, schedule, plan, state, concurrency).RunAsync();
        return state.Finish(false, []).Results;
    }
}
