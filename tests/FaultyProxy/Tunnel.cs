using System.Net.Sockets;

namespace RunTests.FaultyProxy;

/// <summary>Relays both ways after an upgrade, until both sides have ended or one has broken.</summary>
internal sealed class Tunnel(Wire client, Wire backend, HashSet<Fault> faults)
{
    public void Run()
    {
        if (faults.Contains(Fault.DropsFrameBehindRequest))
        {
            client.DiscardBuffered();
        }
        if (faults.Contains(Fault.DropsFrameBehindResponse))
        {
            backend.DiscardBuffered();
        }
        if (faults.Contains(Fault.LeaksTunnels))
        {
            backend.Leak();
        }
        var upward = new Thread(Upward) { IsBackground = true };
        upward.Start();
        Relay(backend, client, passesEnd: !faults.Contains(Fault.TunnelOutlivesBackend));
        upward.Join();
    }

    private void Upward()
    {
        if (faults.Contains(Fault.HalfCloseDropsTunnelBytes))
        {
            // As if the end were noticed while the last bytes still wait in a buffer.
            Relay(
                client, backend, passesEnd: true,
                drops: () => client.HasInput(TimeSpan.FromMilliseconds(200)) && client.HasLeft);
            return;
        }
        Relay(client, backend, passesEnd: !faults.Contains(Fault.HalfCloseEndsTunnel));
        if (faults.Contains(Fault.HalfCloseEndsTunnel))
        {
            Break();
        }
    }

    private void Relay(Wire from, Wire to, bool passesEnd, Func<bool>? drops = null)
    {
        try
        {
            while (!from.AtEnd())
            {
                var piece = from.Take(long.MaxValue);
                to.Write(drops?.Invoke() == true ? [] : piece);
            }
            if (passesEnd)
            {
                to.Shut(SocketShutdown.Send);
            }
        }
        catch (SocketException)
        {
            Break();
        }
    }

    private void Break()
    {
        client.Shut(SocketShutdown.Both);
        backend.Shut(SocketShutdown.Both);
    }
}
