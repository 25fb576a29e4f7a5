using System.Net;
using System.Net.Sockets;
using RunTests.Engine.Logs;
using RunTests.Servers.Hosting;
using RunTests.Servers.Programs;

namespace RunTests.Proxy.Targets;

/// <summary>A proxy that runs as a program of its own.</summary>
internal sealed class ProgramProxy(SupervisedProgram program) : IProxy
{
    private const int LogShown = 4096;

    private static readonly TimeSpan s_dyingTime = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan s_answerTime = TimeSpan.FromSeconds(1);

    private Func<string> _news = () => "";
    private bool _ignoresKnocks;

    public int Port { get; } = int.Parse(program.Variables["TARGETPORT"]);

    public string RecentLog => _news() is var log && log.Length > LogShown ? log[^LogShown..] : log;

    public static async Task<IProxy> StartAsync(TargetProfile profile, TargetSetup setup, RunContext run)
    {
        var settings = new ProgramSettings
        {
            Variables = setup.Variables,
            Lists = new Dictionary<string, IReadOnlyList<string>> { ["BACKENDS"] = setup.Backends },
            WorkingDirectory = profile.RunsInPlace ? run.StartDirectory : null,
        };
        var proxy = new ProgramProxy(await SupervisedProgram.StartAsync(profile.Program, run, settings));
        if (profile.Program.Words("unlink") is [var pattern])
        {
            Unlink(pattern.Replace("%TARGETPORT", $"{proxy.Port}"));
        }
        return proxy;
    }

    public void BeginTest() => _news = program.LogFromNow();

    /// <remarks>
    /// A dying process loses its sockets before its exit is known, and a test may well accept a closed
    /// connection. So the proxy must first show life, by closing an empty connection of its own accord.
    /// </remarks>
    public async Task<string?> CrashAsync()
    {
        var answer = _ignoresKnocks ? SocketError.Success : await KnockAsync();

        // Some proxies reset an empty connection, so only a refusal is a sign of death.
        answer = answer is SocketError.Success or SocketError.TimedOut ? answer : await KnockAsync();
        _ignoresKnocks |= answer == SocketError.TimedOut;
        if (answer == SocketError.ConnectionRefused)
        {
            await program.Ended.WaitAsync(s_dyingTime).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return program.Crash ?? $"{program.Profile.Name} stopped listening";
        }
        return program.Crash;
    }

    public async ValueTask DisposeAsync()
    {
        if (program.Profile.Entry("stop") is not null)
        {
            await program.StopAsync();
        }
        await program.DisposeAsync();
        Folders.Remove(program.Folder);
    }

    /// <summary>Files that a proxy keeps outside its folder would otherwise outlive a kill.</summary>
    private static void Unlink(string pattern)
    {
        if (Path.GetDirectoryName(pattern) is { } folder && Directory.Exists(folder))
        {
            Array.ForEach(Directory.GetFiles(folder, Path.GetFileName(pattern)), File.Delete);
        }
    }

    private async Task<SocketError> KnockAsync()
    {
        using var limit = new CancellationTokenSource(s_answerTime);
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await socket.ConnectAsync(IPAddress.Loopback, Port, limit.Token);
            socket.Shutdown(SocketShutdown.Send);
            await socket.ReceiveAsync(new byte[1], limit.Token);
            return SocketError.Success;
        }
        catch (SocketException error)
        {
            return error.SocketErrorCode;
        }
        catch (OperationCanceledException)
        {
            return SocketError.TimedOut;
        }
    }
}
