namespace RunTests.Format.Schema;

/// <summary>The sections for tests against real servers.</summary>
internal static class FixtureSections
{
    public static SectionRule[] Rows { get; } = [];
}
