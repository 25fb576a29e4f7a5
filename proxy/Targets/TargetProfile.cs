using RunTests.Engine;
using RunTests.Engine.Client;
using RunTests.Engine.Suites;
using RunTests.Format;
using RunTests.Proxy.Scripts;
using RunTests.Servers.Programs;

namespace RunTests.Proxy.Targets;

/// <summary>A proxy under test: how to run it, what it can do, and where it is known to deviate.</summary>
internal sealed class TargetProfile
{
    public const string DefaultName = "yarp";

    private const string Folder = "targets";

    private static readonly string[] s_abilities = [.. Capabilities.Meanings.Keys.Except(["reverse", "forward"]), .. Capabilities.Setups.Keys];

    private static readonly ProfileSchema s_schema = ProfileSchema.Program.With(
        [
            new("mode", "mode: reverse, or mode: forward") { Accepts = words => words is ["reverse" or "forward"] },
            new("can", $"can: any of {string.Join(' ', s_abilities)}") { Accepts = words => words.All(s_abilities.Contains) },
            new("unlink", "unlink: PATH, with * in its last part; such files are removed once the proxy is ready") { Accepts = words => words.Count == 1 },
            new("embedded", $"embedded: {DefaultName}") { Accepts = words => words is [DefaultName] },
        ],
        [new("deviation", "a line that starts with reason:, then lines of a test's number and what is seen") { Repeatable = true }]);

    private TargetProfile(ProgramProfile program)
    {
        (Program, Deviations) = (program, Deviation.ReadAll(program));
        if (program.Entry("mode") is null)
        {
            throw program.Error("the profile does not say what kind of proxy this is", "add mode: reverse, or mode: forward");
        }
        if (!IsEmbedded && !program.Words("ports").Contains("TARGETPORT"))
        {
            throw program.Error("the profile has no port for the proxy", "add ports: TARGETPORT, and have the proxy listen on %TARGETPORT");
        }
    }

    public static IEnumerable<string> BuiltInNames => ProgramProfile.EmbeddedNames(Folder);

    public ProgramProfile Program { get; }

    /// <summary>By the number of the test that shows them.</summary>
    public ILookup<int, Deviation> Deviations { get; }

    public string Name => Program.Name;

    public bool IsEmbedded => Program.Entry("embedded") is not null;

    public bool IsReverse => Can("reverse");

    /// <summary>It runs where the user typed its command, rather than in a folder of its own.</summary>
    public bool RunsInPlace { get; private init; }

    private bool IsBuiltIn { get; init; }

    /// <summary>The profile that the command line asks for; null if it names no target.</summary>
    public static TargetProfile? Chosen(TargetOptions options) => (options.Name, options.Command) switch
    {
        (null, null) => null,
        ({ } name, null) => Find(name),
        (null, { } command) when command.Contains("%TARGETPORT") => ForCommand(command),
        (null, _) => throw new UsageException("--target-command must tell the proxy where to listen: put %TARGETPORT in it"),
        _ => throw new UsageException("a run has one target: give --target or --target-command, not both"),
    };

    /// <summary>A built-in profile, or else the one in a file.</summary>
    public static TargetProfile Find(string name)
    {
        if (BuiltInNames.Contains(name))
        {
            return Read(() => new(ProgramProfile.Embedded(Folder, name, s_schema)) { IsBuiltIn = true });
        }
        var hint = Spelling.Nearest(name, BuiltInNames) is { } meant ? $"did you mean {meant}?" : $"the built-in ones are {string.Join(", ", BuiltInNames)}";
        return File.Exists(name)
            ? Read(() => new(ProgramProfile.Load(name, s_schema)))
            : throw new UsageException($"{name} is neither a built-in target nor a profile's file; {hint}");
    }

    /// <summary>A command that is given all backends is taken to balance over them, and one that is given none to be a forward proxy.</summary>
    public static TargetProfile ForCommand(string command)
    {
        var kind = command.Contains("%BACKENDS") ? "mode: reverse\ncan: balancing" : command.Contains("%BACKEND") ? "mode: reverse" : "mode: forward\ncan: connect";

        // Tests get an empty home folder, but the user's proxy may be installed in the real one.
        var home = Environment.GetEnvironmentVariable("HOME") is { } folder ? $"HOME={folder.Replace("%", "%%")}" : "";
        var text = $"""
            format: {ProfileSchema.Version}
            {kind}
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
        return Read(() => new(ProgramProfile.Parse("target-command", Latin1.FromSystem(text), s_schema)) { RunsInPlace = true });
    }

    /// <summary>A built-in profile's deviations are about the bundled tests, and a user's own test may have the number of one.</summary>
    public IEnumerable<Deviation> DeviationsFor(TestCase test) =>
        Deviations.Contains(test.Number) && (!IsBuiltIn || BundledSuite.HasTest(test.Number, test.Name)) ? Deviations[test.Number] : [];

    public bool Can(string capability) => Program.Words("mode").Contains(capability) || Program.Words("can").Contains(capability);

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
