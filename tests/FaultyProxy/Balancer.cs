using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace RunTests.FaultyProxy;

/// <summary>Round-robin over the backends that are not known to be ill.</summary>
internal sealed class Balancer(IPEndPoint[] backends)
{
    private static readonly TimeSpan s_checkInterval = TimeSpan.FromMilliseconds(30);

    private readonly ConcurrentDictionary<IPEndPoint, bool> _ill = new();
    private int _turns;

    /// <summary>The backends in the order in which one request should try them.</summary>
    public IEnumerable<IPEndPoint> Next(HashSet<Fault> faults)
    {
        var well = Array.FindAll(backends, backend => !_ill.GetValueOrDefault(backend));
        var first = faults.Contains(Fault.UsesOneBackend)
            ? 0
            : Interlocked.Increment(ref _turns) % Math.Max(well.Length, 1);
        return well.Skip(first).Concat(well.Take(first)).Take(faults.Contains(Fault.NeverFailsOver) ? 1 : well.Length);
    }

    /// <summary>Asks each backend for its health from now on.</summary>
    public void StartChecking(HashSet<Fault> faults) =>
        Array.ForEach(backends, backend => new Thread(() => Watch(backend, faults)) { IsBackground = true }.Start());

    private static bool IsWell(IPEndPoint backend)
    {
        using var socket = new Socket(backend.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Connect(backend);
            using var wire = new Wire(socket);
            wire.Write("GET /health HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n");
            return wire.ReadLine().StartsWith("HTTP/1.1 200");
        }
        catch (Exception error) when (Wire.IsLoss(error))
        {
            return false;
        }
    }

    private void Watch(IPEndPoint backend, HashSet<Fault> faults)
    {
        while (true)
        {
            var staysOut = faults.Contains(Fault.NeverTakesBackendBack) && _ill.GetValueOrDefault(backend);
            _ill[backend] = (!IsWell(backend) && !faults.Contains(Fault.IgnoresFailedChecks)) || staysOut;
            Thread.Sleep(s_checkInterval);
        }
    }
}
