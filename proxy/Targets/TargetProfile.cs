using RunTests.Engine;
using RunTests.Engine.Client;
using RunTests.Engine.Suites;
using RunTests.Format;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Sites;
using RunTests.Servers.Programs;

namespace RunTests.Proxy.Targets;

/// <summary>A proxy under test: how to run it, what it can do, and where it is known to deviate.</summary>
internal sealed class TargetProfile
{
    public const string DefaultName = "yarp";

    private const string Folder = "targets";
    private const string Http2ByAlpn = "http2-tls";

    private TargetProfile(ProgramProfile program)
    {
        (Program, Deviations) = (program, Deviation.ReadAll(program));
        if (program.Entry("mode") is null)
        {
            throw program.Error("the profile does not say what kind of proxy this is", "add mode: reverse, or mode: forward");
        }
        if (!IsEmbedded && !program.Words("ports").Contains("TARGETPORT"))
        {
            throw program.Error(
                "the profile has no port for the proxy", "add ports: TARGETPORT, and have the proxy listen on %TARGETPORT");
        }
        if (program.Entry("embedded") is { } embedded && (program.Block("command") is not null || program.Entry("program") is not null))
        {
            throw program.Error(
                "this line would test the proxy inside the runner, and not the profile's program", "remove it", embedded.Line);
        }
    }

    public static IEnumerable<string> BuiltInNames => ProgramProfile.EmbeddedNames(Folder);

    public ProgramProfile Program { get; }

    /// <summary>By the number of the test that shows them.</summary>
    public ILookup<int, Deviation> Deviations { get; }

    public string Name => Program.Name;

    public bool IsEmbedded => Program.Entry("embedded") is not null;

    public bool IsReverse => Declares("reverse");

    /// <summary>The command line's own words for a target that has no profile's file; null for one that has.</summary>
    public string? Given { get; private init; }

    /// <summary>Nothing says what it can do, so that is found by trying.</summary>
    public bool IsTried => Given is not null;

    /// <summary>It runs where the user typed its command, rather than in a folder of its own.</summary>
    public bool RunsInPlace => IsTried;

    /// <summary>Null unless someone else started it.</summary>
    public RemoteTarget? Remote { get; private init; }

    private bool IsBuiltIn { get; init; }

    /// <summary>The profile that the command line asks for; null if it names no target.</summary>
    public static TargetProfile? Chosen(TargetOptions options, IReadOnlyList<Capability> capabilities) =>
        (options.Name, options.Command, RemoteTarget.Read(options)) switch
        {
            (null, null, null) => null,
            ({ } name, null, null) => Find(name, capabilities),
            (null, { } command, null) when command.Contains("%TARGETPORT") => ForCommand(command),
            (null, _, null) => throw new UsageException("--target-command must tell the proxy where to listen: put %TARGETPORT in it"),
            (null, null, { } remote) => ForUrl(remote),
            _ => throw new UsageException("a run has one target: give --target, --target-command or --target-url, not both"),
        };

    /// <summary>A built-in profile, or else the one in a file.</summary>
    public static TargetProfile Find(string name, IReadOnlyList<Capability> capabilities)
    {
        if (BuiltInNames.Contains(name))
        {
            return Read(() => new(ProgramProfile.Embedded(Folder, name, Schema(capabilities))) { IsBuiltIn = true });
        }
        var hint = Spelling.Nearest(name, BuiltInNames) is { } meant
            ? $"did you mean {meant}?"
            : $"the built-in ones are {string.Join(", ", BuiltInNames)}";
        return File.Exists(name)
            ? Read(() => new(ProgramProfile.Load(name, Schema(capabilities))))
            : throw new UsageException($"{name} is neither a built-in target nor a profile's file; {hint}");
    }

    /// <summary>A command that is given no backend is taken to be a forward proxy.</summary>
    public static TargetProfile ForCommand(string command)
    {
        // Tests get an empty home folder, but the user's proxy may be installed in the real one.
        var home = Environment.GetEnvironmentVariable("HOME") is { } folder ? $"HOME={folder.Replace("%", "%%")}" : "";
        var text = $"""
            format: {ProfileSchema.Version}
            mode: {(command.Contains("%BACKEND") ? "reverse" : "forward")}
            ports: TARGETPORT
            <setenv>
            {home}
            </setenv>
            <file name="start.sh">
            {command}
            </file>
            <command>
            {Shell.Path} %DIR/start.sh
            </command>
            """;
        return Read(() => new(ProgramProfile.Parse("target-command", Latin1.FromSystem(text), Schema([])))
        {
            Given = $"command {command}",
        });
    }

    /// <summary>How many of the backends it was told of.</summary>
    public int Forwarded(int offered) =>
        Remote is not null ? Math.Max(1, Remote.Ports.Count)
        : Given is null || Given.Contains("%BACKENDS") ? offered
        : Math.Max(1, Enumerable.Range(1, offered).Count(number => Given.Contains($"%BACKEND{number}") || Given.Contains($"%BACKENDPORT{number}")));

    /// <summary>A built-in profile's deviations are about the bundled tests, and a user's own test may have the number of one.</summary>
    public IEnumerable<Deviation> DeviationsFor(TestCase test) =>
        Deviations.Contains(test.Number) && (!IsBuiltIn || BundledSuite.HasTest(test.Number, test.Name)) ? Deviations[test.Number] : [];

    public bool Declares(string capability) => capability is "reload" or "drain"
        ? Program.Entry(capability) is not null
        : Program.Words("mode").Contains(capability) || Program.Words("can").Contains(capability);

    /// <summary>Whether it has one word of a setup. HTTP/2 in the clear and by ALPN are declared apart.</summary>
    public bool Offers(string word, Setup setup) =>
        Declares(word == "http2" && setup.Has("tls") ? Http2ByAlpn : word);

    /// <summary>The setup that serves a test which asks for this one.</summary>
    public Setup Resolve(Setup asked) =>
        asked.Has("http2") && !Declares("http2") && Declares(Http2ByAlpn) ? new([.. asked.Words, "tls"]) : asked;

    /// <summary>Whether the process of the plain setup serves this one too.</summary>
    public bool Joins(Setup setup) => IsTried || (!IsEmbedded && setup.Words.All(Program.Words("together").Contains));

    private static TargetProfile ForUrl(RemoteTarget remote)
    {
        var text = $"format: {ProfileSchema.Version}\nmode: {(remote.Ports.Count > 0 ? "reverse" : "forward")}\nports: TARGETPORT\n";
        return new(ProgramProfile.Parse("target-url", text, Schema([])))
        {
            Given = $"url {remote.Url.GetLeftPart(UriPartial.Authority)}",
            Remote = remote,
        };
    }

    private static ProfileSchema Schema(IReadOnlyList<Capability> capabilities)
    {
        string[] abilities = [.. capabilities.Select(row => row.Name).Except(["reverse", "forward", "reload", "drain"]), Http2ByAlpn];
        string[] setups = [.. capabilities.Where(row => row.IsSetup).Select(row => row.Name), Http2ByAlpn];
        return ProfileSchema.Program.With(
            [
                new("mode", "mode: reverse, or mode: forward") { Accepts = words => words is ["reverse" or "forward"] },
                new("can", $"can: any of {string.Join(' ', abilities)}") { Accepts = words => words.All(abilities.Contains) },
                new("together", $"together: any of {string.Join(' ', setups)}") { Accepts = words => words.All(setups.Contains) },
                ProfileSchema.Action("drain"),
                new("crashed", "crashed: TEXT, which the log gains when a worker has crashed"),
                new("unlink", "unlink: PATH, with * in its last part; such files are removed once the proxy is ready")
                {
                    Accepts = words => words.Count == 1,
                },
                new("embedded", $"embedded: {DefaultName}") { Accepts = words => words is [DefaultName] },
            ],
            [new("deviation", "a line that starts with reason:, then lines of a test's number and what is seen") { Repeatable = true }]);
    }

    private static TargetProfile Read(Func<TargetProfile> read)
    {
        try
        {
            return read();
        }
        catch (TestFormatException error)
        {
            throw new UsageException(string.Join('\n', error.Diagnostic.Render()));
        }
    }
}
