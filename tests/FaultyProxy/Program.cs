using System.Net;
using RunTests.FaultyProxy;

// A round-robin reverse proxy that is sound unless faults are switched on. It shares no code with
// the runner, so that a mistake in one cannot cancel the same mistake in the other.
const string Checking = "--checking";
if (args.Length < 2)
{
    Console.Error.WriteLine($"usage: faulty-proxy PORT HOST:PORT... [{Checking}] [--FAULT[@TEST]]...");
    Console.Error.WriteLine($"faults: {string.Join(' ', Enum.GetNames<Fault>())}");
    return 2;
}
var switches = new Switches(args.Where(word => word.StartsWith("--") && word != Checking).Select(word => word[2..]));
var balancer = new Balancer([.. args.Skip(1).Where(word => !word.StartsWith("--")).Select(IPEndPoint.Parse)]);
if (args.Contains(Checking))
{
    balancer.StartChecking(switches.For(""));
}
new Listener(balancer, switches).Run(int.Parse(args[0]));
return 0;
