using System.Diagnostics;
using RunTests.Proxy.Client;

namespace RunTests.Proxy.Load;

/// <summary>
/// The gauges after each stretch of some traffic. The first stretch fills pools and caches. A leak grows in every
/// later one, and is still there when the proxy has had time to close what it was closing.
/// </summary>
/// <param name="visits">Those of each kind in one stretch.</param>
internal sealed class Trend(IControls controls, int visits)
{
    public const int Stretches = 4;

    private static readonly TimeSpan s_gap = TimeSpan.FromMilliseconds(20);

    private readonly Dictionary<Gauge, List<long?>> _readings =
        Gauge.Rows.ToDictionary(gauge => gauge, _ => new List<long?>());

    public IEnumerable<string> Notes => Gauge.Rows
        .Where(IsMeasured)
        .Select(gauge => $"{gauge.Noun} after each quarter: {string.Join(", ", _readings[gauge])}");

    public void Read() => Array.ForEach(Gauge.Rows, gauge => _readings[gauge].Add(gauge.Read(controls)));

    /// <summary>Takes the last reading anew, for as long as it looks like a leak.</summary>
    public async Task SettleAsync(TimeSpan longest, CancellationToken cancelled)
    {
        var clock = Stopwatch.StartNew();
        foreach (var gauge in Gauge.Rows.Where(gauge => gauge.Settles))
        {
            while (Leaks(gauge) && clock.Elapsed < longest)
            {
                await Task.Delay(s_gap, cancelled);
                _readings[gauge][^1] = gauge.Read(controls);
            }
        }
    }

    public bool IsMeasured(Gauge gauge) => _readings[gauge].TrueForAll(reading => reading is not null);

    public bool Leaks(Gauge gauge) =>
        _readings[gauge].Zip(_readings[gauge].Skip(1)).All(pair => pair.Second - pair.First >= gauge.LeastLeak(visits));
}
