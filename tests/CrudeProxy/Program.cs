using System.Net;
using System.Net.Sockets;
using RunTests.CrudeProxy;

// Programs that are no proxies to speak of: they read one header section, and then relay bytes blindly or not at all.
if (args.Length < 3 || !Enum.TryParse<Effort>(args[1], out var effort))
{
    Console.Error.WriteLine($"usage: crude-proxy PORT {string.Join('|', Enum.GetNames<Effort>())} STATUS|close [HOST:PORT]...");
    return 2;
}
var place = new IPEndPoint(IPAddress.Loopback, int.Parse(args[0]));
var relay = new Relay(place, effort, args[2], [.. args.Skip(3).Select(IPEndPoint.Parse)]);
using var listener = new TcpListener(place);
listener.Start();
while (true)
{
    _ = relay.ServeAsync(await listener.AcceptSocketAsync());
}
