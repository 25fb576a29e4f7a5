using System.Globalization;
using RunTests.Servers.Processes;

namespace RunTests.Servers.Programs;

/// <summary>
/// Tells whether a process is ready for signals. A master may set its handlers only after its workers have begun to
/// serve, and a signal that comes before that is lost or fatal.
/// </summary>
internal static class SignalHandlers
{
    private const string Caught = "SigCgt:";

    /// <summary>Also true where the system does not tell, and for a process that has gone.</summary>
    public static bool AreSet(int processId, IEnumerable<string> signals)
    {
        try
        {
            var line = File.ReadLines($"/proc/{processId}/status").FirstOrDefault(line => line.StartsWith(Caught));
            return !ulong.TryParse(line?[Caught.Length..], NumberStyles.HexNumber, null, out var caught)
                || signals.All(name => ((caught >> (Signals.Number(name) - 1)) & 1) == 1);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return true;
        }
    }
}
