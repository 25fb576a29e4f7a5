using System.Text.Encodings.Web;
using System.Text.Json;
using RunTests.Engine.Results;
using RunTests.Runner.Reporting.Overview;

namespace RunTests.Runner.Reporting.Json;

/// <summary>
/// Writes each event as a line of JSON when it happens, so that a run that dies leaves all that it knew.
/// </summary>
internal sealed class JsonReport(Stream output) : IReporter
{
    // Diffs and tags stay readable. Control characters are still escaped.
    private static readonly JsonWriterOptions s_options = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public void Handle(RunEvent runEvent)
    {
        if (LineFor(runEvent) is not { } line)
        {
            return;
        }
        using var buffer = new MemoryStream();
        using (var writer = new Utf8JsonWriter(buffer, s_options))
        {
            JsonSerializer.Serialize(writer, line, JsonSchema.Default.ReportLine);
        }
        buffer.WriteByte((byte)'\n');
        buffer.WriteTo(output);
        output.Flush();
    }

    private static ReportLine? LineFor(RunEvent runEvent) => runEvent switch
    {
        RunStarted run => new RunStartedLine(
            ReportLine.CurrentFormat, run.Time, [.. run.Banner.Select(SafeText.Of)], run.Total, run.Slots,
            run.Part is { } part ? new SubsetField(part.Subset.Index, part.Subset.Count, part.Split) : null,
            [.. run.Subject.Select(fact => new FactField(fact.Label, SafeText.Of(fact.Value)))]),
        TestStarted started => new TestStartedLine(started.Test.Id.ToString(), started.Slot),
        TestFinished finished => JsonResults.ToLine(finished.Result),
        Notice notice => new NoticeLine(SafeText.Of(notice.Text)),
        RunFinished run => new RunFinishedLine(
            run.Succeeded, run.End, JsonResults.Seconds(run.Elapsed), run.Results.Count, run.Minimum, run.MayBeEmpty,
            [.. run.Errors.Select(SafeText.Of)], Counts(new Tally(run.Counted)), [.. run.Notes.Select(SafeText.Of)]),
        _ => null,
    };

    private static CountsField Counts(Tally tally) =>
        new(tally[Standing.Failure], tally[Standing.Warning], tally[Standing.Deviation], tally[Standing.Clean]);
}
