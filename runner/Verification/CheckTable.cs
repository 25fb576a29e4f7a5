namespace RunTests.Runner.Verification;

/// <summary>Every check, in the order in which they are made.</summary>
internal static class CheckTable
{
    public static IReadOnlyList<ICheck> Rows { get; } =
    [
    ];
}
