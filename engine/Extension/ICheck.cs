using RunTests.Engine.Results;
using RunTests.Format.Schema;

namespace RunTests.Engine.Extension;

/// <summary>One kind of expectation: a row of the check table. Checks run in order until one fails.</summary>
internal interface ICheck
{
    /// <summary>
    /// Its letter among the flags of a passed test, one of <c>srpduPoemv</c>; null if it has none. Checks may share
    /// one.
    /// </summary>
    char? Flag { get; }

    /// <summary>The section that it adds to the format; null for a check of curl's own sections.</summary>
    SectionRule? Section => null;

    /// <summary>May throw <see cref="Format.TestFormatException"/> for an expectation that makes no sense.</summary>
    ValueTask<CheckOutcome> VerifyAsync(TestRun run);
}

/// <summary>A check was not asked for, held, or failed.</summary>
internal readonly record struct CheckOutcome(bool Made, Failure? Failure)
{
    public static CheckOutcome NotAsked => default;

    public static CheckOutcome Held => new(true, null);

    public static CheckOutcome Failed(Format.Section? section, string subject, string detail) =>
        new(true, new Failure(FailureKind.Expectation, subject, detail)
        {
            Location = section?.Diagnose(Format.Severity.Error, $"<{section.Name}> does not hold", ""),
        });
}
