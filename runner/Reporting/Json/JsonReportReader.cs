using System.Text.Json;
using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting.Json;

/// <summary>A JSON report, read back.</summary>
/// <param name="Finished">Null if the run did not get to its end.</param>
internal sealed record StoredRun(
    string Path, RunStartedLine Started, IReadOnlyList<TestResult> Results, RunFinishedLine? Finished)
{
    /// <summary>What was tested. The first reports have it only in their banners.</summary>
    public IReadOnlyList<(string Label, string Value)> Subject => Started.Tested is { } facts
        ? [.. JsonResults.Items(facts).Select(fact => (fact.Label, fact.Value))]
        : [.. JsonResults.Items(Started.Banner).Select(line => line.Split(": ", 2))
            .Where(parts => parts is ["Program" or "Suite" or "Args", _]).Select(parts => (parts[0], parts[1]))];

    public string? Target => Subject.FirstOrDefault(fact => fact.Label == "Target").Value;
}

/// <summary>
/// Reads what <see cref="JsonReport"/> wrote. Events and fields that it does not know are passed over.
/// </summary>
internal static class JsonReportReader
{
    /// <exception cref="InvalidDataException">The file is not a report of one run in our format.</exception>
    public static StoredRun Read(string path)
    {
        var lines = ReadLines(path);
        if (lines is not [RunStartedLine started, ..])
        {
            throw new InvalidDataException($"{path}: this is not a report: it does not begin with a run-started event");
        }
        if (lines.OfType<RunStartedLine>().Count() > 1)
        {
            throw new InvalidDataException($"{path}: it holds more than one run; name each report on its own");
        }
        return new StoredRun(
            path, started, [.. lines.OfType<TestFinishedLine>().Select(JsonResults.FromLine)],
            lines[^1] as RunFinishedLine);
    }

    private static List<ReportLine> ReadLines(string path)
    {
        var lines = new List<ReportLine>();
        using var reader = new StreamReader(path);
        for (var number = 1; reader.ReadLine() is { } text; number++)
        {
            try
            {
                lines.AddRange(string.IsNullOrWhiteSpace(text) ? [] : [Parse(text, isFirst: lines.Count == 0)]);
            }
            catch (JsonException) when (reader.EndOfStream && lines is [.., not RunFinishedLine])
            {
                // A run that was killed may have left half a line. It is unfinished, not damaged.
            }
            catch (JsonException error)
            {
                throw new InvalidDataException($"{path}:{number}: this is not an event of a report: {error.Message}");
            }
        }
        return lines;
    }

    private static ReportLine Parse(string text, bool isFirst)
    {
        if (isFirst)
        {
            // Before all else, since the other fields of another format need not parse.
            using var document = JsonDocument.Parse(text);
            if (document.RootElement is { ValueKind: JsonValueKind.Object } root
                && root.TryGetProperty("format", out var format)
                && format.GetRawText() != $"{ReportLine.CurrentFormat}")
            {
                throw new JsonException(
                    $"it is in format {format}, and this runner reads format {ReportLine.CurrentFormat}");
            }
        }
        return JsonSerializer.Deserialize(text, JsonSchema.Default.ReportLine) switch
        {
            null => throw new JsonException("it is null"),
            TestFinishedLine test when (test.Verdict == Verdict.Failed) != (test.Failure is not null) =>
                throw new JsonException("its verdict and its failure disagree"),
            var line => line,
        };
    }
}
