using RunTests.Engine.Extension;
using RunTests.Engine.Results;

namespace RunTests.Engine.Verification;

/// <summary>Makes the checks in order, until one fails.</summary>
internal static class Verifier
{
    /// <summary>The letters of a passed test's line, in their places. The last is for event-based runs.</summary>
    private const string Letters = "srpduPoemvE";

    public static async Task<(string Flags, Failure? Failure)> VerifyAsync(TestRun run, IReadOnlyList<ICheck> checks)
    {
        var made = new List<char?> { run.Options.EventBased ? 'E' : null };
        foreach (var check in checks)
        {
            var outcome = await check.VerifyAsync(run);
            if (outcome.Failure is not null)
            {
                return ("", outcome.Failure);
            }
            made.Add(outcome.Made ? check.Flag : null);
        }
        return (string.Concat(Letters.Select(letter => made.Contains(letter) ? letter : '-')), null);
    }
}
