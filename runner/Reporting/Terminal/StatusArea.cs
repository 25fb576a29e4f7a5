using RunTests.Engine.Results;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace RunTests.Runner.Reporting.Terminal;

/// <summary>The progress bar, and under it the tests that have been running longest.</summary>
internal sealed class StatusArea(TimeProvider time) : IReporter
{
    private const int MostRows = 6;
    private const int WidestBar = 30;

    private readonly Dictionary<int, (TestInfo Test, long Since)> _running = [];
    private long? _started;
    private int _total;
    private int _done;
    private int _failed;

    public void Handle(RunEvent runEvent)
    {
        switch (runEvent)
        {
            case RunStarted run:
                (_started, _total) = (time.GetTimestamp(), run.Total);
                break;
            case TestStarted started:
                _running[started.Slot] = (started.Test, time.GetTimestamp());
                break;
            case TestFinished finished:
                _running.Remove(finished.Result.Slot);
                _done = finished.Count;
                _failed += finished.Result.ToOutcome() == Outcome.Failed ? 1 : 0;
                break;
        }
    }

    /// <summary>Lines that fit the window: one that wrapped or scrolled away could not be erased.</summary>
    public List<Segment[]> Render(Size window)
    {
        if (_started is not { } started)
        {
            return [];
        }
        var rows = _running.Values.OrderBy(running => running.Since).Take(Math.Min(MostRows, window.Height - 2))
            .Select(running => Row(running.Test, time.GetElapsedTime(running.Since)));
        return
        [
            .. rows.Prepend(Progress(time.GetElapsedTime(started), window.Width))
            .Select(line => Crop(line, window.Width - 1).ToArray()),
        ];
    }

    private static Segment[] Row(TestInfo test, TimeSpan age) =>
        [
            new($"{age.TotalSeconds,6:F1}s ", LineColours.Faint),
            new($"{test.Id.Number,5} {SafeText.Of(test.Name).Replace('\t', ' ')}"),
        ];

    private static IEnumerable<Segment> Crop(Segment[] line, int cells)
    {
        foreach (var segment in line)
        {
            if (cells > 0 && Segment.Truncate(segment, cells) is { } kept)
            {
                yield return kept;
            }
            cells -= segment.CellCount();
        }
    }

    private Segment[] Progress(TimeSpan elapsed, int width)
    {
        var barWidth = Math.Min(WidestBar, width / 4);
        var filled = (int)Math.Min(barWidth, (long)barWidth * _done / Math.Max(1, _total));
        var left = _done == 0 ? "--:--" : TimeText.Clock(TimeText.Remaining(elapsed, _done, _total));
        return
        [
            new("["),
            new(new string('=', filled), _failed > 0 ? LineColours.Bad : LineColours.Good),
            new($"{new string(' ', barWidth - filled)}] {_done}/{_total}, {left} left, {_running.Count} running"),
            new(_failed > 0 ? $", {_failed} failed" : "", LineColours.Bad),
        ];
    }
}
