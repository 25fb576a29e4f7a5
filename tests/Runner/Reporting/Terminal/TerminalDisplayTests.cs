using System.Text.RegularExpressions;
using RunTests.Engine.Results;
using RunTests.Runner.Reporting.Plain;
using RunTests.Runner.Reporting.Terminal;
using Spectre.Console;
using static RunTests.Tests.Runner.Reporting.SampleRun;

namespace RunTests.Tests.Runner.Reporting.Terminal;

internal sealed partial class TerminalDisplayTests
{
    [Test]
    public void WithoutItsColoursItIsThePlainConsole()
    {
        var events = Events(Passed(1), Skipped(2), Failed(3, detail: $"+{new string('x', 300)} [red]\n"));
        var (plain, coloured) = (new StringWriter(), new StringWriter());
        new PlainConsole(plain, new()).Play(events);
        using var display = new TerminalDisplay(coloured, new(), () => new Size(40, 10), new ManualClock());
        display.Play(events);
        Assert.That(coloured.ToString(), Does.Contain("\e["));
        Assert.That(WithoutColour(coloured), Is.EqualTo(plain.ToString()));
    }

    [Test]
    public void ShowsProgressAndRunningTestsThenErasesThem()
    {
        var (output, clock) = (new StringWriter(), new ManualClock());
        using var display = new TerminalDisplay(output, new(), () => new Size(60, 10), clock);
        var events = Events(Failed(1), Passed(2), Passed(3));
        display.Play([events[0], events[1], new TestStarted(Info(2) with { Name = "\a" + new string('n', 99) }, 2)]);

        clock.Advance(TimeSpan.FromSeconds(4));
        Assert.That(WithoutColour(output), Does.EndWith($"[=====          ] 1/3, 00:08 left, 1 running, 1 failed\n   4.0s     2 %07{new string('n', 42)}\n"));

        output.GetStringBuilder().Clear();
        display.Handle(events[^1]);
        Assert.That(output.ToString(), Does.StartWith("\e[2A\r\e[J").And.Not.Contain("running"));
    }

    private static string WithoutColour(StringWriter output) => Colour().Replace(output.ToString(), "").ReplaceLineEndings("\n");

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex Colour();

    /// <summary>Time that stands still, with a timer that fires once for each advance.</summary>
    private sealed class ManualClock : TimeProvider
    {
        private long _ticks;
        private Action _fire;

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => _ticks;

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            _fire = () => callback(state);
            return base.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }

        public void Advance(TimeSpan time)
        {
            _ticks += time.Ticks;
            _fire();
        }
    }
}
