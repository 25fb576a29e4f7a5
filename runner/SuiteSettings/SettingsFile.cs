using System.Text.RegularExpressions;
using RunTests.Engine;
using RunTests.Engine.Client;
using RunTests.Engine.Diffing;
using RunTests.Format;
using RunTests.Runner.Options;
using RunTests.Servers.Programs;

namespace RunTests.Runner.SuiteSettings;

/// <summary><c>-L FILE</c>: what a suite needs of the runner, in the <c>key: value</c> syntax of a profile.</summary>
internal static partial class SettingsFile
{
    public static ProfileSchema Schema { get; } = new(
        [
            new("format", $"format: {ProfileSchema.Version}"),
            Switch("proxy-reply"),
            new("optional-headers", "optional-headers: NAME..., without colons")
            {
                Accepts = words => words.All(HeaderName().IsMatch),
            },
            new("ignore-marker", "ignore-marker: NAME, without a colon")
            {
                Accepts = words => words is [var name] && HeaderName().IsMatch(name),
            },
            Switch("loose-line-ends"),
            Switch("squeeze-spaces"),
            new("set", "set: NAME=VALUE, as for -o") { Repeatable = true, Accepts = words => words.Count == 1 },
            new("export", "export: NAME=VALUE, or export: NAME for a name that -o takes")
            {
                Repeatable = true,
                Accepts = IsExport,
            },
        ],
        [])
    {
        Subject = "settings file",
    };

    public static void Load(Settings settings, string path)
    {
        var file = SettingsLocator.Find(path, out var notice);
        if (notice is not null)
        {
            settings.Notices.Add(Latin1.FromSystem(notice));
        }
        Apply(settings, file);
    }

    /// <summary>A key that the file lacks keeps the value from an earlier file.</summary>
    public static void Apply(Settings settings, ProgramProfile file)
    {
        var earlier = settings.StatedTolerance;
        settings.StatedTolerance = new ProxyTolerance
        {
            UsesProxyReply = IsOn(file, "proxy-reply") ?? earlier.UsesProxyReply,
            OptionalHeaders = file.Entry("optional-headers")?.Words ?? earlier.OptionalHeaders,
            IgnoreMarker = file.Entry("ignore-marker")?.Words[0] ?? earlier.IgnoreMarker,
            LooseLineEnds = IsOn(file, "loose-line-ends") ?? earlier.LooseLineEnds,
            SqueezesSpaces = IsOn(file, "squeeze-spaces") ?? earlier.SqueezesSpaces,
        };
        foreach (var entry in file.Entries("set"))
        {
            Set(settings, file, entry);
        }
        settings.Exports.AddRange(file.Entries("export").Select(entry => entry.Words[0].Split('=', 2))
            .Select(parts => new Export(parts[0], parts.ElementAtOrDefault(1))));
    }

    /// <summary>The command line wins, wherever its <c>-o</c> stands.</summary>
    private static void Set(Settings settings, ProgramProfile file, ProfileEntry entry)
    {
        var assignment = Latin1.ToSystem(entry.Words[0]);
        if (settings.Given.Exists(given => given.Flag.Name == "-o"
            && given.Value.Split('=')[0] == assignment.Split('=')[0]))
        {
            return;
        }
        try
        {
            OptionVariables.Assign(settings, assignment);
        }
        catch (UsageException error)
        {
            throw file.Error(error.Message, "set: takes what -o takes", entry.Line);
        }
    }

    private static ProfileRule Switch(string key) =>
        new(key, $"{key}: yes, or {key}: no") { Accepts = words => words is ["yes" or "no"] };

    private static bool? IsOn(ProgramProfile file, string key) => file.Entry(key) is { } entry
        ? entry.Words[0] == "yes"
        : null;

    private static bool IsExport(IReadOnlyList<string> words) =>
        words is [var word] && (Assignment().IsMatch(word) || OptionVariables.Names.Contains(word));

    [GeneratedRegex(@"\A[A-Za-z0-9_-]+\z")]
    private static partial Regex HeaderName();

    [GeneratedRegex(@"\A[A-Za-z_][A-Za-z0-9_]*=[^\0]*\z")]
    private static partial Regex Assignment();
}
