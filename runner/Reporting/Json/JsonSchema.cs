using System.Text.Json.Serialization;
using RunTests.Engine.Results;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Runner.Reporting.Json;

/// <summary>
/// One line of a JSON report. These records are the published format, kept apart from the runner's
/// own events so that those can change freely. Times are in seconds.
/// </summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "event", IgnoreUnrecognizedTypeDiscriminators = true)]
[JsonDerivedType(typeof(RunStartedLine), "run-started")]
[JsonDerivedType(typeof(TestStartedLine), "test-started")]
[JsonDerivedType(typeof(TestFinishedLine), "test-finished")]
[JsonDerivedType(typeof(NoticeLine), "notice")]
[JsonDerivedType(typeof(RunFinishedLine), "run-finished")]
internal record ReportLine
{
    /// <summary>Changes when a field goes or changes its meaning, not when one is added.</summary>
    public const int CurrentFormat = 1;
}

internal sealed record RunStartedLine(
    int Format, DateTimeOffset Time, string[] Banner, int Total, int Slots,
    SubsetField? Subset = null, FactField[]? Tested = null) : ReportLine;

internal sealed record FactField(string Label, string Value);

internal sealed record SubsetField(int Index, int Count, string Split);

internal sealed record TestStartedLine(string Id, int Slot) : ReportLine;

internal sealed record TestFinishedLine(
    string Id, int Number, string Variant, string Name, string[] Keywords, string Path, Verdict Verdict,
    Outcome Outcome,
    int Attempt, bool Ignored, bool Tortured, int Slot, TimesField Times,
    string? Flags = null, string? SkipReason = null, FailureField? Failure = null,
    string? Repeat = null, string? LogDirectory = null, string? Update = null,
    Diagnostic[]? Diagnostics = null, string[]? Warnings = null, string[]? Notes = null, WireEvent[]? Exchange = null,
    RuleField? Rule = null, MissField[]? Misses = null, MissField[]? Mended = null, string? Reproducer = null,
    bool? NewToBaseline = null, bool? Unchosen = null) : ReportLine;

internal sealed record RuleField(string Topic, string Level, string Clause);

internal sealed record MissField(
    Weight Weight, string Expected, string Seen, string? Harm = null, string? Reason = null,
    BaselineMark? Baseline = null);

/// <summary>Executions, each under the worst that it found.</summary>
internal sealed record CountsField(int Failures, int Warnings, int Deviations, int Clean);

internal sealed record TimesField(
    double Start, double Total, double Servers, double Preparation,
    double Command, double Drain, double Verification, double Cpu);

internal sealed record FailureField(FailureKind Kind, string Subject, string Detail, Diagnostic? Location = null);

internal sealed record NoticeLine(string Text) : ReportLine;

/// <param name="Results">How many <c>test-finished</c> lines came before, so that a lost one is noticed.</param>
internal sealed record RunFinishedLine(
    bool Succeeded, RunEnd End, double Elapsed, int Results, int Minimum, bool MayBeEmpty, string[] Errors,
    CountsField? Counts = null, string[]? Notes = null) : ReportLine;

/// <summary>Writes enum values as <c>could-not-run</c>, and reads nothing else.</summary>
internal sealed class KebabCase<T>()
    : JsonStringEnumConverter<T>(System.Text.Json.JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false)
    where T : struct, Enum;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    AllowOutOfOrderMetadataProperties = true,
    Converters =
    [
        typeof(KebabCase<Verdict>), typeof(KebabCase<Outcome>), typeof(KebabCase<FailureKind>),
        typeof(KebabCase<RunEnd>),
        typeof(KebabCase<Severity>), typeof(KebabCase<WireDirection>), typeof(KebabCase<Weight>),
        typeof(KebabCase<BaselineMark>),
    ])]
[JsonSerializable(typeof(ReportLine))]
internal sealed partial class JsonSchema : JsonSerializerContext;
