using System.Net;
using System.Net.Sockets;
using RunTests.FaultyProxy;

// A round-robin reverse proxy that is sound unless faults are switched on. It shares no code with
// the runner, so that a mistake in one cannot cancel the same mistake in the other.
if (args.Length < 2)
{
    Console.Error.WriteLine($"usage: faulty-proxy PORT HOST:PORT... [--FAULT[@TEST]]...\nfaults: {string.Join(' ', Enum.GetNames<Fault>())}");
    return 2;
}
var switches = new Switches(args.Where(word => word.StartsWith("--")).Select(word => word[2..]));
var balancer = new Balancer([.. args.Skip(1).Where(word => !word.StartsWith("--")).Select(IPEndPoint.Parse)]);
using var listener = new TcpListener(IPAddress.Loopback, int.Parse(args[0]));
listener.Start();
while (true)
{
    var session = new Session(new Wire(listener.AcceptSocket()), balancer, switches);
    new Thread(session.Run) { IsBackground = true }.Start();
}
