using RunTests.Format.Fixtures;

namespace RunTests.Format.Schema;

/// <summary>The sections for tests against real servers.</summary>
internal static class FixtureSections
{
    public static SectionRule[] Rows { get; } =
    [
        new("client", "generate") { Validate = section => GeneratedFile.In(section) },
        new("client", "control") { Validate = section => ControlStep.In(section) },
    ];
}
