namespace RunTests.Engine.Results;

/// <summary>Packs the results that have nothing to tell but their verdict and their times.</summary>
internal static class ResultList
{
    private static readonly TestInfo s_nobody = new(default, "", [], "");

    public static PackedList<TestResult> Of(IEnumerable<TestResult> results) =>
        new PackedList<TestResult>(Pack, Unpack).With(results);

    private static bool Pack(TestResult result, Packer packer)
    {
        // What is left is the same for most results, so it is kept once. Lists are equal only if they are the same.
        if (result is not { Failure: null, Diagnostics: [], Warnings: [], Findings: [] }
            or not { Notes: [], Wire: [], Logs: [], LogDirectory: "" })
        {
            return false;
        }
        var rest = result with { Test = s_nobody, Timings = default, CommandCpuTime = default };
        var times = result.Timings;
        packer.Share(rest with { Diagnostics = [], Warnings = [], Findings = [], Notes = [], Wire = [], Logs = [] })
            .Test(result.Test).Time(result.CommandCpuTime)
            .Time(times.Start).Time(times.Servers).Time(times.Preparation)
            .Time(times.Command).Time(times.Drain).Time(times.Verification);
        return true;
    }

    private static TestResult Unpack(Unpacker packed) => packed.Shared<TestResult>() with
    {
        Test = packed.Test(),
        CommandCpuTime = packed.Time(),
        Timings = new(packed.Time(), packed.Time(), packed.Time(), packed.Time(), packed.Time(), packed.Time()),
    };
}
