using System.Diagnostics;
using RunTests.Engine.Results;

namespace RunTests.Engine.Execution;

/// <summary>Times the phases of one execution. What remains at the end counts as verification.</summary>
internal sealed class PhaseClock
{
    private long _mark = Stopwatch.GetTimestamp();
    private Timings _timings;

    public void EndServers() => _timings = _timings with { Servers = Lap() };

    public void EndPreparation() => _timings = _timings with { Preparation = Lap() };

    public void EndCommand() => _timings = _timings with { Command = Lap() };

    public void EndDrain() => _timings = _timings with { Drain = Lap() };

    public Timings Stop() => _timings with { Verification = Lap() };

    private TimeSpan Lap()
    {
        var start = _mark;
        _mark = Stopwatch.GetTimestamp();
        return Stopwatch.GetElapsedTime(start, _mark);
    }
}
