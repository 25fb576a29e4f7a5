using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace RunTests.FaultyProxy;

/// <summary>Accepts clients. SIGHUP stands for a reload, and SIGQUIT stops it gracefully.</summary>
internal sealed class Listener(Balancer balancer, Switches switches)
{
    private readonly ConcurrentDictionary<Session, Thread> _sessions = new();

    public void Run(int port)
    {
        using var listener = new TcpListener(IPAddress.Loopback, port);
        using var reload = On(PosixSignal.SIGHUP, Reload);
        using var drain = On(PosixSignal.SIGQUIT, listener.Stop);
        listener.Start();
        try
        {
            while (true)
            {
                Serve(new Session(new Wire(listener.AcceptSocket()), balancer, switches));
            }
        }
        catch (Exception error) when (error is SocketException or InvalidOperationException)
        {
            // It was told to stop.
        }
        if (!switches.For("").Contains(Fault.StopsWithoutDraining))
        {
            _sessions.Keys.ToList().ForEach(session => session.Retire());
            _sessions.Values.ToList().ForEach(thread => thread.Join());
        }
    }

    private static PosixSignalRegistration On(PosixSignal signal, Action act) =>
        PosixSignalRegistration.Create(signal, context =>
    {
        context.Cancel = true;
        act();
    });

    private void Serve(Session session) => (_sessions[session] = new Thread(() =>
    {
        session.Run();
        _sessions.TryRemove(session, out _);
    })
    { IsBackground = true }).Start();

    private void Reload()
    {
        if (switches.For("").Contains(Fault.ReloadDropsConnections))
        {
            _sessions.Keys.ToList().ForEach(session => session.Drop());
        }
        Console.WriteLine("reloaded");
    }
}
