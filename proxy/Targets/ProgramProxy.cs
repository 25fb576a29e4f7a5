using RunTests.Engine.Logs;
using RunTests.Format;
using RunTests.Proxy.Client;
using RunTests.Proxy.Sites;
using RunTests.Servers.Hosting;
using RunTests.Servers.Programs;

namespace RunTests.Proxy.Targets;

/// <summary>A proxy that runs as a program of its own.</summary>
/// <param name="setups">Those that it serves, each on a port of its own.</param>
internal sealed class ProgramProxy(SupervisedProgram program, List<Setup> setups) : IProxy
{
    private const string MainPort = "TARGETPORT";

    private static readonly TimeSpan s_dyingTime = TimeSpan.FromSeconds(5);

    private readonly Knocker _knocker = new();

    public int? ProcessId => program.ProcessId;

    public Task Ended => program.Ended;

    /// <param name="setups">The first is the one that the profile sees outside its loop.</param>
    /// <param name="additions">A test's own configuration, by place.</param>
    public static async Task<IProxy> StartAsync(
        TargetProfile profile, IReadOnlyList<TargetSetup> setups, IReadOnlyDictionary<string, Section> additions,
        RunContext run)
    {
        var settings = new ProgramSettings
        {
            Variables = setups[0].Variables,
            Lists = setups[0].Lists,
            MorePorts = [.. Enumerable.Range(1, setups.Count - 1).Select(PortName)],
            Scopes = ports => new Dictionary<string, IReadOnlyList<ProfileScope>>
            {
                ["SETUPS"] = [.. setups.Select((setup, index) => Scope(setup, ports[PortName(index)]))],
            },
            Additions = additions,
            WorkingDirectory = profile.RunsInPlace ? run.StartDirectory : null,
        };
        var program = await SupervisedProgram.StartAsync(profile.Program, run, settings);
        if (profile.Program.Words("unlink") is [var pattern])
        {
            Unlink(pattern.Replace($"%{MainPort}", program.Variables[MainPort]));
        }
        return new ProgramProxy(program, [.. setups.Select(setup => setup.Setup)]);
    }

    public int PortOf(Setup setup) => int.Parse(program.Variables[PortName(setups.IndexOf(setup))]);

    public Func<string> LogFromNow() => program.LogFromNow();

    public async Task<string?> CrashAsync(Route route, Func<string> log)
    {
        if (await _knocker.IsRefusedAsync(route))
        {
            await program.Ended.WaitAsync(s_dyingTime).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return program.Crash ?? $"{program.Profile.Name} stopped listening";
        }
        var workerDied = program.Profile.Entry("crashed") is { } sign && log().Contains(sign.Value);
        return program.Crash ?? (workerDied ? $"a worker of {program.Profile.Name} died" : null);
    }

    public Task ReloadAsync() => program.ReloadAsync();

    public Task DrainAsync() => program.ActAsync("drain");

    public async ValueTask DisposeAsync()
    {
        if (program.Profile.Entry("stop") is not null)
        {
            await program.StopAsync();
        }
        await program.DisposeAsync();
        Folders.Remove(program.Folder);
    }

    private static string PortName(int index) => index == 0 ? MainPort : $"SETUPPORT{index}";

    private static ProfileScope Scope(TargetSetup setup, string port) => new(
        setup.Setup == Setup.Plain ? "plain" : string.Join('_', setup.Setup.Words),
        new Dictionary<string, string>(setup.Variables) { [MainPort] = port },
        setup.Lists);

    /// <summary>Files that a proxy keeps outside its folder would otherwise outlive a kill.</summary>
    private static void Unlink(string pattern)
    {
        if (Path.GetDirectoryName(pattern) is { } folder && Directory.Exists(folder))
        {
            Array.ForEach(Directory.GetFiles(folder, Path.GetFileName(pattern)), File.Delete);
        }
    }
}
