using RunTests.Servers.Processes;

namespace RunTests.Servers.Programs;

/// <summary>A key or block that a profile may hold.</summary>
/// <param name="Usage">How to write it; the hint of its errors.</param>
public sealed record ProfileRule(string Name, string Usage)
{
    public bool Repeatable { get; init; }

    /// <summary>
    /// For a key: whether the words of its value make sense. It is not asked about an empty value, which never does.
    /// </summary>
    public Func<IReadOnlyList<string>, bool> Accepts { get; init; } = _ => true;
}

/// <summary>All that a profile may hold. Anything else is an error, so that no misspelt line is ignored.</summary>
public sealed record ProfileSchema(IReadOnlyList<ProfileRule> Keys, IReadOnlyList<ProfileRule> Blocks)
{
    /// <summary>The value of <c>format:</c> that this release reads.</summary>
    public const string Version = "1";

    private static readonly string s_actions = $"signal {string.Join('|', Signals.Names)}, or run PROGRAM ARGUMENT...";

    /// <summary>What <see cref="SupervisedProgram"/> reads.</summary>
    public static ProfileSchema Program { get; } = new(
        [
            new("format", $"format: {Version}"),
            new("program", "program: NAME...; the first that is installed becomes %PROGRAM"),
            new("package", "package: NAME, the Debian package that a skip names"),
            new("override", "override: NAME, the -o option or environment variable that gives another path")
            {
                Accepts = words => words.Count == 1,
            },
            new("ports", "ports: NAME..., in capitals; each becomes a variable with a free port")
            {
                Accepts = words => words.All(ProfileTemplate.IsName),
            },
            new("find", "find: NAME PATH...; %NAME is the first path that exists, or empty")
            {
                Repeatable = true,
                Accepts = words => words.Count > 1 && ProfileTemplate.IsName(words[0]),
            },
            new("probe", "probe: NAME PATTERN PROGRAM ARGUMENT...; %NAME is the match in its output, or empty")
            {
                Repeatable = true,
                Accepts = words => words.Count > 2 && ProfileTemplate.IsName(words[0]),
            },
            new("version", "version: PATTERN PROGRAM ARGUMENT...; %VERSION is the match in its output, or empty")
            {
                Accepts = words => words.Count > 1,
            },
            new("ready", "ready: port NAME, or ready: log TEXT")
            {
                Repeatable = true,
                Accepts = words => words is ["port", _] or ["log", _, ..],
            },
            new("log", "log: FILE, a log that the program writes besides its output")
            {
                Repeatable = true,
                Accepts = words => words.Count == 1,
            },
            Action("reload"),
            new("reloaded", "reloaded: TEXT, which the log gains when a reload is complete"),
            Action("stop"),
            new("release", "release: shared-memory") { Accepts = words => words is ["shared-memory"] },
        ],
        [
            new("command", "the program and its arguments, on one or more lines"),
            new("setup", "commands to run first, one a line"),
            new("setenv", "NAME=value, one a line"),
            new("file", "<file name=\"NAME\"> is written into %DIR") { Repeatable = true },
            new("unavailable", "a reason to skip, usually inside %if"),
        ]);

    /// <summary>What messages call such a file.</summary>
    public string Subject { get; init; } = "profile";

    /// <summary>This schema, widened by a feature's own keys and blocks.</summary>
    public ProfileSchema With(IEnumerable<ProfileRule> keys, IEnumerable<ProfileRule> blocks) =>
        new([.. Keys, .. keys], [.. Blocks, .. blocks]);

    /// <summary>The rule for a key that <see cref="SupervisedProgram.ActAsync(string)"/> can carry out.</summary>
    public static ProfileRule Action(string key) => new(key, $"{key}: {s_actions}") { Accepts = IsAction };

    private static bool IsAction(IReadOnlyList<string> words) =>
        words is ["run", _, ..] || (words is ["signal", var name] && Signals.Names.Contains(name));
}
