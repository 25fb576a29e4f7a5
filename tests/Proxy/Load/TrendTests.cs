using RunTests.Proxy.Client;
using RunTests.Proxy.Load;

namespace RunTests.Tests.Proxy.Load;

/// <summary>What is taken for a leak, in stretches of 12 visits.</summary>
internal sealed class TrendTests
{
    [TestCase(true, 12, 24, 36, 48, 48)]
    [TestCase(true, 6, 12, 18, 24, 24)]
    [TestCase(false, 40, 40, 40, 40, Description = "a full pool")]
    [TestCase(false, 12, 24, 32, 32, Description = "a pool that fills slowly")]
    [TestCase(false, 4, 4, 4, 40, Description = "one jump")]
    [TestCase(false, 12, 24, 36, 48, 3, Description = "connections that were still closing")]
    public async Task A_leak_grows_in_every_stretch_and_stays(bool leaks, params int[] readings)
    {
        var trend = new Trend(new Readings(new Queue<int>(readings)), visits: 12);
        for (var stretch = 0; stretch < Trend.Stretches; stretch++)
        {
            trend.Read();
        }
        await trend.SettleAsync(leaks ? TimeSpan.FromMilliseconds(1) : TimeSpan.FromMinutes(1), CancellationToken.None);
        Assert.That(
            Gauge.Rows.Where(trend.Leaks).Select(gauge => gauge.Name),
            Is.EqualTo(leaks ? ["connections"] : Array.Empty<string>()));
    }

    [Test]
    [Platform("Linux")]
    public void Only_a_running_process_is_measured()
    {
        Assert.That(ProcessUsage.Descriptors(Environment.ProcessId), Is.GreaterThan(2));
        Assert.That(ProcessUsage.Memory(Environment.ProcessId), Is.GreaterThan(1024 * 1024));
        Assert.That(ProcessUsage.Descriptors(int.MaxValue), Is.Null);
    }

    private sealed class Readings(Queue<int> counts) : IControls
    {
        public int? ProcessId => null;

        public int BackendConnections => counts.Count > 1 ? counts.Dequeue() : counts.Peek();

        public Task StopBackendAsync(int number) => throw new NotSupportedException();

        public void StartBackend(int number) => throw new NotSupportedException();

        public Task ReloadAsync() => throw new NotSupportedException();

        public Task DrainAsync() => throw new NotSupportedException();

        public Task<bool> WaitStoppedAsync(TimeSpan longest, CancellationToken cancelled) =>
            throw new NotSupportedException();
    }
}
