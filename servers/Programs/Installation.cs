using System.Text.RegularExpressions;
using RunTests.Format;
using RunTests.Servers.Hosting;
using RunTests.Servers.Processes;

namespace RunTests.Servers.Programs;

/// <summary>
/// A profile made real: a folder, ports, configuration files, and the means to run its commands there.
/// </summary>
internal sealed class Installation
{
    private readonly ProgramProfile _profile;
    private readonly RunContext _run;
    private readonly ProgramSettings _settings;
    private readonly Dictionary<string, string> _variables;
    private readonly Dictionary<string, string> _environment;

    private Installation(ProgramProfile profile, RunContext run, ProgramSettings settings)
    {
        var program = ProgramLocator.Require(profile, run);
        (_profile, _run, _settings, _environment) = (profile, run, settings, new(run.Environment));

        // The variable is meant for us, and may mean something else to the program: nginx takes $NGINX for its sockets.
        _environment.Remove(profile.Entry("override")?.Value ?? "");
        Folder = ScratchFolders.Create(run, profile.Name);
        _variables = new(settings.Variables);
        _variables.TryAdd("PROGRAM", Latin1.FromSystem(program));
        _variables.TryAdd("PREFIX", Latin1.FromSystem(program.Length > 0 ? Path.GetFullPath("../..", program) : ""));
        _variables.TryAdd("DIR", Latin1.FromSystem(Folder));
        var profileFolder = Path.GetDirectoryName(Path.GetFullPath(profile.Path, run.StartDirectory))!;
        _variables.TryAdd("PROFILEDIR", Latin1.FromSystem(profileFolder));
        _variables.TryAdd("HOSTIP", "127.0.0.1");
        _variables.TryAdd("USER", Latin1.FromSystem(Environment.UserName));
        _variables.TryAdd("ROOT", Environment.IsPrivilegedProcess ? "yes" : "");
        _variables.TryAdd("NOBODY", "nobody");
        _variables.TryAdd("NOGROUP", File.Exists("/etc/debian_version") ? "nogroup" : "nobody");
        Template = new ProfileTemplate(profile, _variables, settings.Lists) { Additions = settings.Additions };
    }

    public string Folder { get; }

    public IReadOnlyDictionary<string, string> Variables => _variables;

    public ProfileTemplate Template { get; private set; }

    public IEnumerable<string> PortNames => _profile.Words("ports").Union(_settings.MorePorts);

    public IEnumerable<int> Ports => PortNames.Select(Port);

    /// <summary>Does all that comes before the program's own command.</summary>
    public static async Task<Installation> MakeAsync(ProgramProfile profile, RunContext run, ProgramSettings settings)
    {
        var made = new Installation(profile, run, settings);
        await made.InspectAsync();
        foreach (var name in made.PortNames)
        {
            made._variables[name] = $"{await PortPicker.PickAsync(run, name)}";
        }
        made.Template = made.Template with { Scopes = settings.Scopes(made._variables) };
        made.Configure();
        foreach (var command in made.Template.Commands(profile.Block("setup")))
        {
            await made.RunAsync(command);
        }
        return made;
    }

    /// <summary>
    /// Runs the command of a <c>PATTERN PROGRAM ARGUMENT...</c> line by itself, and returns the match.
    /// </summary>
    public static async Task<string> AskAsync(ProgramProfile profile, RunContext run, ProfileEntry question)
    {
        var asked = new Installation(profile, run, new ProgramSettings());
        try
        {
            return await asked.MatchAsync(question.Words, question.Line);
        }
        catch (Exception error) when (error is IOException or ServerStartException)
        {
            return "";
        }
        finally
        {
            ScratchFolders.Discard(asked.Folder);
        }
    }

    public static string Describe(ProcessExit exit) =>
        exit.Signal == 0 ? $"exited with code {exit.Code}" : $"was ended by signal {exit.Signal}";

    public int Port(string name) => int.Parse(_variables[name]);

    public string PathOf(string name) => Path.Combine(Folder, Latin1.ToSystem(name));

    public IChildProcess Spawn(IReadOnlyList<string> command, string output) =>
        _run.Launcher.Start(new ProcessSpec(command, _environment, _settings.WorkingDirectory ?? Folder)
        {
            Output = output,
            Error = output,
        });

    /// <summary>Runs a helper command, which must succeed.</summary>
    public async Task RunAsync(IReadOnlyList<string> command)
    {
        var (exit, output) = await CaptureAsync(command);
        if (exit is not { Code: 0, Signal: 0 })
        {
            throw new ServerStartException($"{_profile.Name}: {string.Join(' ', command)} {Describe(exit)}", output);
        }
    }

    /// <summary>
    /// Learns what this machine's copy of the program has, and skips if the profile finds it lacking.
    /// </summary>
    private async Task InspectAsync()
    {
        if (_profile.Entry("version") is not null)
        {
            _variables["VERSION"] = await ProgramVersion.OfAsync(_profile, _run);
        }
        foreach (var entry in _profile.Entries("find"))
        {
            var candidates = Template.Words(entry.Words.Skip(1), entry.Line);
            _variables[entry.Words[0]] = Array.Find(candidates, path => Path.Exists(Latin1.ToSystem(path))) ?? "";
        }
        foreach (var entry in _profile.Entries("probe"))
        {
            _variables[entry.Words[0]] = await MatchAsync([.. entry.Words.Skip(1)], entry.Line);
        }
        if (Template.Lines(_profile.Block("unavailable")).FirstOrDefault().Text is { } reason)
        {
            throw new ServerUnavailableException(reason);
        }
    }

    /// <param name="words">A pattern, then the command whose output it is sought in.</param>
    private async Task<string> MatchAsync(IReadOnlyList<string> words, SourceLine at)
    {
        var (_, output) = await CaptureAsync(Template.Words(words.Skip(1), at));
        try
        {
            return Regex.Match(output, words[0], RegexOptions.Multiline, Limits.PatternTime).Value;
        }
        catch (Exception error) when (error is ArgumentException or RegexMatchTimeoutException)
        {
            throw _profile.Error("bad pattern", error.Message, at);
        }
    }

    private void Configure()
    {
        foreach (var line in Template.Lines(_profile.Block("setenv")))
        {
            var parts = line.Text.Split('=', 2);
            _environment[parts[0]] = parts is [_, var value]
                ? value
                : throw _profile.Error("this sets no variable", "write NAME=value", line);
        }
        foreach (var block in _profile.Blocks("file"))
        {
            var path = PathOf(block.Attribute("name")!);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllBytes(path, Latin1.Bytes(Template.Text(block)));
        }
        ScratchFolders.Publish(Folder);
    }

    private async Task<(ProcessExit Exit, string Output)> CaptureAsync(IReadOnlyList<string> command)
    {
        var output = PathOf("helper.log");
        using var child = Spawn(command, output);
        try
        {
            return (await child.Exited.WaitAsync(_settings.Patience, _run.Interrupted), new ProgramLog([output]).Tail);
        }
        catch (TimeoutException)
        {
            child.KillTree();
            throw new ServerStartException(
                $"{_profile.Name}: {string.Join(' ', command)} did not end within {_settings.Patience.TotalSeconds} s",
                new ProgramLog([output]).Tail);
        }
    }
}
