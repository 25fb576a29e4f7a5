namespace RunTests.Format.Schema;

/// <summary>The sections for testing a proxy.</summary>
internal static class ProxySections
{
    public static SectionRule[] Rows { get; } = [];
}
