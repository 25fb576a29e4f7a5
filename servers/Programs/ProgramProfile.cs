using RunTests.Format;

namespace RunTests.Servers.Programs;

/// <summary>
/// How to run a real program: <c>key: value</c> lines and tagged blocks, described in docs/REAL-SERVERS.md.
/// <see cref="ProfileSchema.Program"/> lists what <see cref="SupervisedProgram"/> reads. A feature with more
/// to say about a program passes a wider schema, and reads its own keys and blocks from here.
/// All text is bytes (see <see cref="Latin1"/>). Every mistake is a <see cref="TestFormatException"/>.
/// </summary>
public sealed class ProgramProfile
{
    private const string Extension = ".profile";
    private const string ResourceRoot = "profiles/";

    private readonly List<ProfileEntry> _entries;
    private readonly List<Section> _blocks;

    internal ProgramProfile(string path, List<ProfileEntry> entries, List<Section> blocks) =>
        (Path, _entries, _blocks) = (path, entries, blocks);

    /// <summary>Where it came from, for messages.</summary>
    public string Path { get; }

    /// <summary>The file's name without its extension.</summary>
    public string Name => System.IO.Path.GetFileNameWithoutExtension(Path);

    /// <summary>The names that its blocks mark with <c>%place</c>.</summary>
    public IReadOnlyList<string> Places =>
        [.. _blocks.SelectMany(block => block.Lines).Select(ProfileTemplate.PlaceOf).OfType<string>().Distinct()];

    public static ProgramProfile Parse(string path, string text, ProfileSchema? schema = null) =>
        ProfileReader.Read(path, text, schema ?? ProfileSchema.Program);

    /// <summary>Reads a user's profile.</summary>
    public static ProgramProfile Load(string path, ProfileSchema? schema = null)
    {
        try
        {
            using var file = File.OpenRead(path);
            return Read(path, file, schema);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new TestFormatException(
                new Diagnostic(Severity.Error, path, 0, $"cannot read the profile: {error.Message}", ""));
        }
    }

    /// <summary>Reads <c>data/profiles/FOLDER/NAME.profile</c>, which is part of the binary.</summary>
    public static ProgramProfile Embedded(string folder, string name, ProfileSchema? schema = null)
    {
        var resource = $"{ResourceRoot}{folder}/{name}{Extension}";
        using var stream = typeof(ProgramProfile).Assembly.GetManifestResourceStream(resource)
            ?? throw new ArgumentException($"there is no {resource}", nameof(name));
        return Read($"data/{resource}", stream, schema);
    }

    /// <summary>The names that <see cref="Embedded"/> takes for a folder.</summary>
    public static IEnumerable<string> EmbeddedNames(string folder) =>
        typeof(ProgramProfile).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith($"{ResourceRoot}{folder}/", StringComparison.Ordinal))
            .Where(resource => resource.EndsWith(Extension, StringComparison.Ordinal))
            .Select(resource => System.IO.Path.GetFileNameWithoutExtension(resource))
            .Order(StringComparer.Ordinal);

    public ProfileEntry? Entry(string key) => _entries.Find(entry => entry.Key == key);

    /// <summary>All lines with a key that may be repeated.</summary>
    public IEnumerable<ProfileEntry> Entries(string key) => _entries.Where(entry => entry.Key == key);

    /// <summary>The words of a key's value; none if the profile lacks it.</summary>
    public IReadOnlyList<string> Words(string key) => Entry(key)?.Words ?? [];

    public Section? Block(string name) => _blocks.Find(block => block.Name == name);

    public IEnumerable<Section> Blocks(string name) => _blocks.Where(block => block.Name == name);

    /// <summary>A mistake at a line, or else in the profile as a whole.</summary>
    public TestFormatException Error(string message, string hint, SourceLine at = default) =>
        new(new Diagnostic(Severity.Error, Path, at.Number, message, hint, at.Text ?? ""));

    private static ProgramProfile Read(string path, Stream stream, ProfileSchema? schema)
    {
        const int largest = 1024 * 1024;
        var room = stream.CanSeek && stream.Length is > 0 and <= largest ? (int)stream.Length : largest + 1;
        var buffer = GC.AllocateUninitializedArray<byte>(room);
        var length = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        return length <= largest
            ? Parse(path, TestFile.DecodeList(path, buffer.AsSpan(0, length)).Text, schema)
            : throw new TestFormatException(new Diagnostic(
                Severity.Error, path, 0, $"the profile is over the limit of {Limits.Describe(largest)}", ""));
    }
}

/// <summary>A <c>key: value</c> line of a profile.</summary>
public sealed record ProfileEntry(string Key, string Value, SourceLine Line)
{
    /// <summary>The value, split at spaces outside quotes.</summary>
    public IReadOnlyList<string> Words => ProfileWords.Split(Value);
}
