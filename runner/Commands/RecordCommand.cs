using RunTests.Proxy.Recording;
using RunTests.Runner.Options;
using RunTests.Runner.Reporting;

namespace RunTests.Runner.Commands;

/// <summary>
/// <c>--record</c>: writes the exchanges between a real client and a real server as tests, until it is interrupted.
/// </summary>
internal static class RecordCommand
{
    public static async Task<int> RunAsync(Settings settings, string server)
    {
        using var interruption = new Interruption(debugging: false);
        await using var output = StandardOutput.Open();
        output.AutoFlush = true;
        using var recorder = new Recorder(server, settings.BasePort, settings.FoundFolder, output.WriteLine);
        output.WriteLine($"Recording: aim the client at http://127.0.0.1:{recorder.Port} and end with Ctrl-C.");
        await recorder.RunAsync(interruption.Token);
        output.WriteLine($"Recorded {Wording.Count(recorder.Count, "test")}.");
        return recorder.Count > 0 ? ExitCode.Success : ExitCode.Failure;
    }
}
