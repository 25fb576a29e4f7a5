using RunTests.Engine;
using RunTests.Engine.Client;
using RunTests.Engine.Suites;
using RunTests.Runner.History;

namespace RunTests.Runner.Options;

/// <summary>
/// The flags that say what is tested, and by which measure. History keeps them, and <c>--failed</c> holds to them.
/// </summary>
internal static class TestedFlags
{
    private static readonly string[] s_proxies = ["--target", "--target-command", "--target-url", "-P"];
    private static readonly string[] s_proxyDetails = ["--backend-ports", "--backend-address", "--target-ca"];

    public static IReadOnlyList<string> Names { get; } =
    [
        .. s_proxies, .. s_proxyDetails, "--target-wait", "-c", "-L", "-e", "--test-duphandle",
        "--strict", "--baseline",
    ];

    public static bool NameProxy(Settings settings) =>
        settings.Given.Exists(given => s_proxies.Contains(given.Flag.Name));

    public static IReadOnlyList<(string Name, string Value)> Of(Settings settings) =>
    [
        .. settings.Given.Select(given => (given.Flag.Name, given.Value))
        .Where(given => given.Name != "-c" && Names.Contains(given.Name)),
        .. settings.Option("CURL") is { } curl ? [("-c", curl)] : Array.Empty<(string, string)>(),
    ];

    /// <summary>
    /// Under <c>--failed</c>, adds the last run's flags where the command line has none of their kind.
    /// </summary>
    public static void Resume(Settings settings, Suite suite)
    {
        if (!settings.OnlyFailed || HistoryPlace.Find(settings.Option("LOGDIR"), suite) is not { } last)
        {
            return;
        }
        if (last is { Unfinished: true, Failed.Count: 0 })
        {
            throw new UsageException("the last run did not get to its end, so --failed cannot tell which tests fail");
        }
        var given = Of(settings).Select(flag => KindOf(flag.Name)).ToList();
        var rows = settings.Flags.SelectMany(group => group.Flags).Where(flag => Names.Contains(flag.Name));
        var resumed = last.Flags.Where(flag => !given.Contains(KindOf(flag.Name)))
            .Join(rows, flag => flag.Name, row => row.Name, (flag, row) => (Row: row, flag.Value)).ToList();
        foreach (var (row, value) in resumed)
        {
            row.Apply(settings, value);
            settings.Given.Add((row, value));
        }
        if (resumed.Count > 0)
        {
            var words = resumed.SelectMany(flag => new[] { flag.Row.Name, flag.Value }).Where(word => word.Length > 0);
            settings.Notices.Add(
                Format.Latin1.FromSystem($"As in the last run: {string.Join(' ', words.Select(ShellWords.Quote))}"));
        }
    }

    /// <summary>One way of naming a proxy takes the place of any other.</summary>
    private static string KindOf(string name) => s_proxies.Contains(name) || s_proxyDetails.Contains(name)
        ? "proxy"
        : name;
}
