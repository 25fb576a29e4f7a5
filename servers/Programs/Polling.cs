namespace RunTests.Servers.Programs;

/// <summary>Waits for what another program does without telling us: listening on a port, or writing a file.</summary>
public static class Polling
{
    private const int LongestPause = 20;

    /// <summary>False if the token fired first.</summary>
    public static async Task<bool> UntilAsync(Func<Task<bool>> condition, CancellationToken giveUp)
    {
        for (var pause = 1; !await condition(); pause = Math.Min(pause + 1, LongestPause))
        {
            if (giveUp.IsCancellationRequested)
            {
                return false;
            }
            await Task.Delay(pause, giveUp).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        return true;
    }

    public static Task<bool> UntilAsync(Func<bool> condition, CancellationToken giveUp) =>
        UntilAsync(() => Task.FromResult(condition()), giveUp);
}
