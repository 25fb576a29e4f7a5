using System.Text.RegularExpressions;
using RunTests.Format;

namespace RunTests.Engine.Selection;

/// <summary>What a test's file says about its use of time.</summary>
/// <param name="Expected">A rough guess of how long it waits; zero for the usual quick test.</param>
/// <param name="Sensitive">Its outcome depends on timers, so it must not be starved of the processor.</param>
internal readonly partial record struct Pace(TimeSpan Expected, bool Sensitive)
{
    /// <summary>The guess for a test that waits, but does not say for how long.</summary>
    private const double SomeSeconds = 1;

    /// <summary>
    /// A tool's delays are in its code and not in the file, so tools go before the tests that are surely quick.
    /// </summary>
    private const double UnknownSeconds = 0.1;

    private const double LongestGuess = 30;

    /// <summary>A test that has not ended by this age is most likely waiting.</summary>
    public static TimeSpan Youth { get; } = TimeSpan.FromMilliseconds(200);

    /// <summary>For how long it is known to sleep, and not just guessed to.</summary>
    public TimeSpan Sleep { get; init; }

    /// <summary>It sleeps for so long that it is worth a slot beside the usual ones.</summary>
    public bool Sleeps => Sleep.TotalSeconds >= 1;

    /// <summary>Up to which age it is taken to compute.</summary>
    public TimeSpan Computes => Sleep > Youth / 10 ? Youth / 10 : Youth;

    public static Pace Of(TestCase test)
    {
        var command = test.Find("client", "command");
        var line = string.Join(' ', test.Entries("client", "command"));
        var script = string.Join('\n', test.Entries("reply", "servercmd").Concat(test.Entries("reply", "postcmd")));
        var served = Delay().Matches(script).Sum(delay => Seconds(delay, test));
        var timed = TimedOption().IsMatch(line)
            || test.Keywords.Any(keyword => keyword is "timing-dependent" or "flaky" or "timeout");
        var waits = served + (timed ? SomeSeconds : 0) + (command?.Has("delay") == true ? SomeSeconds : 0);
        var works = command?.Has("type") == true || test.Find("verify", "limits") is not null ? SomeSeconds / 2
            : RunsTool(test) ? UnknownSeconds
            : 0;
        return new Pace(TimeSpan.FromSeconds(Math.Min(waits + works, LongestGuess)), timed || served > 0);
    }

    /// <summary>
    /// Replaces the guess by an earlier run's time. Quick tests differ only by noise, so they keep their order.
    /// </summary>
    public Pace Measured(TimeSpan duration) => this with { Expected = duration < Youth ? TimeSpan.Zero : duration };

    private static bool RunsTool(TestCase test) => test.Find("client", "tool") is not null || test.ImpliedTool is not null;

    private static double Seconds(Match delay, TestCase test)
    {
        const double bytesPerDelayedWrite = 20;
        var amount = double.TryParse(delay.Groups["amount"].Value, out var number) ? number : SomeSeconds;
        var reply = test.Find("reply", "data")?.Lines.Sum(line => line.Text.Length) ?? 0;
        return delay.Groups["word"].Value switch
        {
            "writedelay:" => amount / 1000 * Math.Max(reply / bytesPerDelayedWrite, 1),
            "delay:" => amount / 1000,
            _ => amount,
        };
    }

    [GeneratedRegex(
        @"^(?:(?<word>wait|DELAY \S+|writedelay:|delay:) *(?<amount>[0-9]{1,9})"
        + "|SLOWDOWN|idle|stream|upgrade|NODATACONN)",
        RegexOptions.Multiline)]
    private static partial Regex Delay();

    [GeneratedRegex(@"(?:^| )(?:-m ?[0-9]|-y ?[0-9]|--max-time|--connect-timeout|--speed-time"
        + "|--retry|--limit-rate|--rate|--expect100-timeout)")]
    private static partial Regex TimedOption();
}
