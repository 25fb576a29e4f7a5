using RunTests.Engine.Results;
using RunTests.Format;

namespace RunTests.Engine.Selection;

/// <summary>A test that is to run. It is small on purpose: the file is read again when its turn comes.</summary>
/// <param name="Ignored">Its result cannot fail the run.</param>
internal sealed record PlannedTest(TestInfo Info, Parameters Parameters, Pace Pace, bool Ignored = false)
{
    /// <summary>The command line named it by its number.</summary>
    public bool Numbered { get; init; }

    /// <summary>Under <c>-t</c>, an extension tortures it, so its allocations are left alone.</summary>
    public bool TorturedByExtension { get; init; }

    public static PackedList<PlannedTest> List(IEnumerable<PlannedTest> tests) =>
        new PackedList<PlannedTest>(Pack, Unpack).With(tests);

    private static bool Pack(PlannedTest test, Packer packer)
    {
        var rest = test with { Info = null!, Parameters = null!, Pace = test.Pace with { Expected = default } };
        packer.Share(rest).Test(test.Info).Time(test.Pace.Expected)
            .Share(test.Parameters, key: (nameof(Parameters), $"{test.Parameters}"));
        return true;
    }

    private static PlannedTest Unpack(Unpacker packed)
    {
        var rest = packed.Shared<PlannedTest>();
        return rest with
        {
            Info = packed.Test(),
            Pace = rest.Pace with { Expected = packed.Time() },
            Parameters = packed.Shared<Parameters>(),
        };
    }
}

/// <summary>What a run will do.</summary>
/// <param name="Tests">In the order asked for, with repeats.</param>
internal sealed record Plan(
    IReadOnlyList<PlannedTest> Tests, IReadOnlyList<TestResult> Skipped, IReadOnlyList<string> Notices, int Seed)
{
    /// <summary>Doubts about the selection or the suite, which fail the run under <c>--strict</c>.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Under <c>--subset</c>, which part of which split these tests are.</summary>
    public SubsetPart? Part { get; init; }

    /// <summary>
    /// Having nothing to run is a success: no test failed last time, or the other parts have all the work.
    /// </summary>
    public bool MayBeEmpty { get; init; }
}
