using RunTests.Proxy.Playing;
using RunTests.Proxy.Scripts;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Client;

/// <summary>The steps by which the client's script acts as the operator of the proxy and its backends.</summary>
internal static class OperatorSteps
{
    public static StepRule[] Rows { get; } =
    [
        new("stop backend", Side.Client, words => [StopBackend(words, Number(words))]),
        new("start backend", Side.Client, words => [StartBackend(words, Number(words))]),
        new("reload", Side.Client, words => [Act(words, "reload", player => player.Controls.ReloadAsync())]),
        new("drain", Side.Client, words => [Act(words, "drain", player => player.Controls.DrainAsync())]),
        new("wait stopped", Side.Client, words => [Act(words, "drain", WaitStoppedAsync)]),
    ];

    private static int Number(Words words) => words.Number("the number of a backend", 1, BackendTraffic.Backends);

    private static Step StopBackend(Words words, int number) => Step.Of<ClientPlayer>(
        words,
        player =>
        {
            var traffic = player.Stage.Backends;
            traffic.Disturbed = traffic.Unhealthy = traffic.HadOutage = true;
            player.Stage.Note($"backend {number}", "stopped");
            return player.Controls.StopBackendAsync(number);
        },
        Traits.Solitary | Traits.Outage);

    private static Step StartBackend(Words words, int number) => Step.Do<ClientPlayer>(
        words,
        player =>
        {
            player.Stage.Note($"backend {number}", "started");
            player.Controls.StartBackend(number);
        },
        Traits.Solitary);

    private static Step Act(Words words, string need, Func<ClientPlayer, Task> act) => Step.Of<ClientPlayer>(
        words,
        player =>
        {
            player.Stage.Backends.Disturbed = true;
            player.Stage.Note("operator", $"step: {words.Line.Text}");
            return act(player);
        },
        Traits.Solitary) with
    { Needs = need };

    private static async Task WaitStoppedAsync(ClientPlayer player)
    {
        if (!await player.Controls.WaitStoppedAsync(player.Patience, player.Cancelled))
        {
            player.GiveUp("the proxy to stop");
        }
    }
}
