using System.Globalization;
using RunTests.Engine.Results;

namespace RunTests.Runner.History;

/// <summary>What earlier runs of a suite left for the next: how long each test took, and which failed.</summary>
internal sealed record RunHistory(IReadOnlyDictionary<TestId, TimeSpan> Durations, IReadOnlySet<TestId> Failed)
{
    /// <summary>The first line of the file. Its number changes when a reader of the old format would misread the new.</summary>
    public const string Signature = "runtests-history 1";

    private const string FailedMark = "failed";

    /// <summary>Returns null when there is none for this suite. History is a convenience, so a damaged file counts as none.</summary>
    public static RunHistory? Load(string path, string suite)
    {
        try
        {
            return File.Exists(path) && File.ReadAllLines(path) is [Signature, var suiteLine, .. var rows] && suiteLine == SuiteLine(suite) ? Parse(rows) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>Reads the lines after the first two: a test, its milliseconds and perhaps "failed", with tabs between.</summary>
    /// <exception cref="InvalidDataException">A line is anything else.</exception>
    public static RunHistory Parse(IEnumerable<string> rows)
    {
        var (durations, failed) = (new Dictionary<TestId, TimeSpan>(), new HashSet<TestId>());
        foreach (var row in rows)
        {
            if (row.Split('\t') is not [var name, var time, .. var marks and ([] or [FailedMark])]
                || name.Split(':', 2) is not [var digits, .. var variant]
                || !int.TryParse(digits, NumberStyles.None, null, out var number) || !int.TryParse(time, NumberStyles.None, null, out var milliseconds))
            {
                throw new InvalidDataException($"this is not a test and its time: {row}");
            }
            var id = new TestId(number, string.Concat(variant));
            durations[id] = TimeSpan.FromMilliseconds(milliseconds);
            if (marks.Length > 0)
            {
                failed.Add(id);
            }
        }
        return new RunHistory(durations, failed);
    }

    /// <summary>Replaces the file in one step, so that a second run in the same folder never reads half of it.</summary>
    public void Save(string path, string suite)
    {
        var rows = Durations.OrderBy(pair => pair.Key)
            .Select(pair => $"{pair.Key}\t{(int)pair.Value.TotalMilliseconds}{(Failed.Contains(pair.Key) ? $"\t{FailedMark}" : "")}");
        var temporary = $"{path}.{Environment.ProcessId}";
        try
        {
            File.WriteAllText(temporary, string.Join('\n', [Signature, SuiteLine(suite), .. rows, ""]));
            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    private static string SuiteLine(string suite) => $"suite {suite.ReplaceLineEndings(" ")}";
}
