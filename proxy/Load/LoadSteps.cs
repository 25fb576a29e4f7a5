using RunTests.Proxy.Client;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Scripts;
using RunTests.Proxy.Sites;

namespace RunTests.Proxy.Load;

/// <summary>The steps by which the client's script sends sustained traffic.</summary>
internal static class LoadSteps
{
    private const string Actor = "traffic";
    private const int UsualClients = 4;
    private const int MostClients = 256;

    public static StepRule[] Rows { get; } =
    [
        new("traffic", Side.Client, Traffic),
        new("start traffic", Side.Client, words => [Start(words, ReadMix(words))]),
        new("stop traffic", Side.Client, words => [Step.Of<ClientPlayer>(words, StopAsync, Traits.Solitary)]),
    ];

    public static Capability Measurable { get; } = new("process", "run as a process that can be measured here")
    {
        IsCircumstance = true,
        Trial = site => Task.FromResult(Gauge.Rows.All(gauge => gauge.Read(site.Controls) is not null)),
    };

    private static Mix ReadMix(Words words)
    {
        var (kinds, names) = (new List<Visit>(), Array.ConvertAll(Visit.Rows, visit => visit.Name));
        do
        {
            kinds.Add(Visit.Rows[Array.IndexOf(names, words.OneOf("a kind of visit", names))]);
        }
        while (words.Peek is not ("" or "by" or ['/', ..]));
        var clients = words.Take("by") ? words.Number("a number of clients", 1, MostClients) : UsualClients;
        var prefix = words.Peek is ['/', ..] ? words.Next("the path").TrimEnd('/') : "";
        return prefix.Contains('\\')
            ? throw words.Error("the path of traffic cannot hold a backslash", "write it with a percent sign: %5C")
            : new Mix(kinds, clients, prefix);
    }

    private static Step Own(Words words, Mix mix, Func<ClientPlayer, Crowd, Task> act) => Step.Of<ClientPlayer>(
        words,
        player =>
        {
            player.Stage.Backends.Disturbed = true;
            return act(player, new Crowd(mix, player.Stage, player.Cancelled));
        },
        Traits.Solitary) with
    { Needs = mix.Kinds.Select(visit => visit.Needs).FirstOrDefault(need => need is not null) };

    private static Step[] Traffic(Words words)
    {
        var stretch = words.Number("a number of visits", Trend.Stretches, 10_000_000) / Trend.Stretches;
        var mix = ReadMix(words);
        return [Own(words, mix, PlayAsync)];

        async Task PlayAsync(ClientPlayer player, Crowd crowd)
        {
            var trend = new Trend(player.Controls, stretch / mix.Kinds.Count);
            for (var count = 0; count < Trend.Stretches; count++)
            {
                await crowd.PlayAsync(stretch);
                trend.Read();
            }
            await trend.SettleAsync(3 * player.Stage.Awhile, player.Cancelled);
            player.Stage.State<Tally>().Trends.Add(trend);
            Conclude(player, crowd, trend.Notes);
        }
    }

    private static Step Start(Words words, Mix mix) => Own(words, mix, async (player, crowd) =>
    {
        await StopAsync(player);
        player.Stage.State<Tally>().Background = crowd;
        player.Endings.Add(() => StopAsync(player));
        await crowd.StartAsync();
    });

    private static async Task StopAsync(ClientPlayer player)
    {
        var tally = player.Stage.State<Tally>();
        if (tally.Background is { } crowd)
        {
            tally.Background = null;
            await crowd.StopAsync();
            Conclude(player, crowd, []);
        }
    }

    private static void Conclude(ClientPlayer player, Crowd crowd, IEnumerable<string> notes)
    {
        var tally = player.Stage.State<Tally>();
        foreach (var note in notes.Prepend($"{tally.Visits} visits so far, of which {tally.Spoiled} went wrong"))
        {
            player.Stage.Wire.Note(Actor, note);
        }
        if (crowd.HasStalled)
        {
            player.Stop();
        }
    }
}
