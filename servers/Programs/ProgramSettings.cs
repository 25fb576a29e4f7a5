using RunTests.Format;

namespace RunTests.Servers.Programs;

/// <summary>What the caller adds to a profile. Values are bytes (see <see cref="Latin1"/>).</summary>
public sealed record ProgramSettings
{
    /// <summary>
    /// By name without the percent sign. A profile always has <c>%PROGRAM</c>; <c>%PREFIX</c>, the folder above
    /// its own; <c>%DIR</c>, a fresh folder; <c>%PROFILEDIR</c>; <c>%HOSTIP</c>; <c>%USER</c>; <c>%ROOT</c>, empty for
    /// an ordinary user; and
    /// <c>%NOBODY</c> and <c>%NOGROUP</c>, for a program that gives up root's rights.
    /// </summary>
    public IReadOnlyDictionary<string, string> Variables { get; init; } = new Dictionary<string, string>();

    /// <summary>Variables with several values, for <c>%for</c> and for a word that stands for many arguments.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Lists { get; init; } =
        new Dictionary<string, IReadOnlyList<string>>();

    /// <summary>Names of further ports to pick, which are treated like those of <c>ports:</c>.</summary>
    public IReadOnlyList<string> MorePorts { get; init; } = [];

    /// <summary>
    /// Given the variables once the ports are known, makes lists whose items have variables of their own.
    /// </summary>
    public Func<IReadOnlyDictionary<string, string>, IReadOnlyDictionary<string, IReadOnlyList<ProfileScope>>> Scopes
    {
        get;
        init;
    } = _ => new Dictionary<string, IReadOnlyList<ProfileScope>>();

    /// <summary>The text for each <c>%place NAME</c>, by name. A place without one is left empty.</summary>
    public IReadOnlyDictionary<string, Section> Additions { get; init; } = new Dictionary<string, Section>();

    /// <summary>Where its commands run, as a system string; null for <c>%DIR</c>.</summary>
    public string? WorkingDirectory { get; init; }

    /// <summary>
    /// Time to get ready, and for each helper command. Long, since only a program that hangs should meet it.
    /// </summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(60);
}
