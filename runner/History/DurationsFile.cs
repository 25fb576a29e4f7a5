using RunTests.Engine.Results;
using RunTests.Runner.Reporting.Json;

namespace RunTests.Runner.History;

/// <summary>Reads the file named by <c>--durations</c>: a JSON report, or a copy of a history file.</summary>
internal static class DurationsFile
{
    /// <summary>
    /// Unlike history it must be whole, since a machine that went on without it would split differently.
    /// </summary>
    /// <exception cref="InvalidDataException">The file is neither of the two.</exception>
    public static IReadOnlyDictionary<TestId, TimeSpan> Read(string path)
    {
        var lines = File.ReadLines(path);
        if (RunHistory.IsSignature(lines.FirstOrDefault()))
        {
            return RunHistory.Parse(lines.Skip(2)).Durations;
        }
        return JsonReportReader.Read(path).Results.GroupBy(result => result.Test.Id)
            .ToDictionary(test => test.Key, test => test.Max(result => result.Timings.Total));
    }
}
