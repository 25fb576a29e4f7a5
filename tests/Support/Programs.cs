using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace RunTests.Tests.Support;

/// <summary>Finds and runs the programs that serve as peers.</summary>
internal static class Programs
{
    public static string Require(string name)
    {
        var folders = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator).Append("/usr/sbin");
        var found = folders.Select(folder => Path.Join(folder, name)).FirstOrDefault(File.Exists);
        if (found is null)
        {
            Assert.Ignore($"{name} is not installed.");
        }
        return found;
    }

    public static int FreePort()
    {
        using var holder = new TcpListener(IPAddress.Loopback, 0);
        holder.Start();
        return ((IPEndPoint)holder.LocalEndpoint).Port;
    }

    public static Task<CommandResult> RunAsync(string program, params string[] arguments) => CommandLine.FinishAsync(
        Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }));
}
