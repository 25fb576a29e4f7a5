using System.Globalization;
using RunTests.Engine.Results;

namespace RunTests.Runner.History;

/// <summary>
/// What earlier runs of a suite left for the next: how long each test took, which failed, and against what.
/// </summary>
internal sealed record RunHistory(IReadOnlyDictionary<TestId, TimeSpan> Durations, IReadOnlySet<TestId> Failed)
{
    /// <summary>A row that may be added to the file at any time.</summary>
    public const string UnfinishedRow = "unfinished";

    /// <summary>
    /// The first line of the file. Its number changes when a reader of the old format would misread the new.
    /// </summary>
    public const string Signature = "runtests-history 2";

    private const string FailedMark = "failed";

    /// <summary>The flags that said what the last run tested.</summary>
    public IReadOnlyList<(string Name, string Value)> Flags { get; init; } = [];

    /// <summary>What the last run tested, as in its banner.</summary>
    public IReadOnlyList<(string Label, string Value)> Subject { get; init; } = [];

    /// <summary>The last run was killed or interrupted, so more tests may fail than are listed.</summary>
    public bool Unfinished { get; init; }

    /// <summary>Format 1 is format 2 with only the rows of tests.</summary>
    public static bool IsSignature(string? line) => line is Signature or "runtests-history 1";

    /// <summary>
    /// Returns null when there is none for this suite. History is a convenience, so a damaged file counts as none.
    /// </summary>
    public static RunHistory? Load(string path, string suite)
    {
        try
        {
            using var reader = File.Exists(path) ? File.OpenText(path) : null;
            return IsSignature(reader?.ReadLine()) && reader!.ReadLine() == SuiteLine(suite)
                ? Parse(Rest(reader))
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>Reads the lines after the first two. Their fields have tabs between them.</summary>
    /// <exception cref="InvalidDataException">A line is none that we write.</exception>
    public static RunHistory Parse(IEnumerable<string> rows)
    {
        var (durations, failed, unfinished) = (new Dictionary<TestId, TimeSpan>(), new HashSet<TestId>(), false);
        List<(string, string)> flags = [], subject = [];
        foreach (var row in rows)
        {
            switch (row.Split('\t'))
            {
                case [UnfinishedRow]:
                    unfinished = true;
                    break;
                case [var kind and ("flag" or "tested"), var name, var value]:
                    (kind == "flag" ? flags : subject).Add((name, Uri.UnescapeDataString(value)));
                    break;
                case [var name, var time, .. var marks and ([] or [FailedMark])]
                    when name.Split(':', 2) is [var digits, .. var variant]
                    && Number(digits) is { } number && Number(time) is { } milliseconds:
                    var id = new TestId(number, string.Concat(variant));
                    durations[id] = TimeSpan.FromMilliseconds(milliseconds);
                    failed.UnionWith(marks.Select(_ => id));
                    break;
                default:
                    throw new InvalidDataException($"this is not a test and its time: {row}");
            }
        }
        return new RunHistory(durations, failed) { Flags = flags, Subject = subject, Unfinished = unfinished };
    }

    public static string Row(TestId test, TimeSpan time, bool failed) =>
        $"{test}\t{(int)time.TotalMilliseconds}{(failed ? $"\t{FailedMark}" : "")}";

    /// <summary>
    /// Replaces the file in one step, so that a second run in the same folder never reads half of it.
    /// </summary>
    public void Save(string path, string suite)
    {
        string[] head =
        [
            Signature,
            SuiteLine(suite),
            .. Flags.Select(flag => $"flag\t{flag.Name}\t{Escape(flag.Value)}"),
            .. Subject.Select(fact => $"tested\t{fact.Label}\t{Escape(fact.Value)}"),
        ];
        var tests = Durations.Keys.ToArray();
        Array.Sort(tests);
        var rows = tests.Select(test => Row(test, Durations[test], Failed.Contains(test)));
        var temporary = $"{path}.{Environment.ProcessId}";
        try
        {
            using (var writer = new StreamWriter(temporary) { NewLine = "\n" })
            {
                foreach (var line in head.Concat(rows).Concat(Unfinished ? [UnfinishedRow] : []))
                {
                    writer.WriteLine(line);
                }
            }
            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    private static IEnumerable<string> Rest(StreamReader reader)
    {
        while (reader.ReadLine() is { } line)
        {
            yield return line;
        }
    }

    private static int? Number(string text) => int.TryParse(text, NumberStyles.None, null, out var number)
        ? number
        : null;

    private static string Escape(string value) =>
        value.Replace("%", "%25").Replace("\t", "%09").Replace("\n", "%0A").Replace("\r", "%0D");

    private static string SuiteLine(string suite) => $"suite {suite.ReplaceLineEndings(" ")}";
}
