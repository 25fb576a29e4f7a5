using System.Text.RegularExpressions;
using RunTests.Format;

namespace RunTests.Engine.Results;

/// <summary>Words for a fault that is neither the test's nor that of the program under test.</summary>
internal static class HarnessFault
{
    public static Failure Describe(Exception error) =>
        new(FailureKind.CouldNotRun, "runner", Latin1.FromSystem(error switch
        {
            RegexMatchTimeoutException slow =>
                $"the pattern {slow.Pattern} took longer than the pattern time limit of {Limits.PatternTime.TotalSeconds} "
                + "seconds",
            _ when Says(error, "Too many open files") =>
                $"{error.Message}\nRaise the limit with ulimit -n, or use a smaller -j.",
            IOException or UnauthorizedAccessException or System.Net.Sockets.SocketException => error.Message,
            _ => $"a fault in runtests itself: {error.GetType().Name}: {error.Message}",
        }));

    /// <summary>Every later test would fail in the same way, so one message is enough.</summary>
    public static bool IsLasting(Exception error) =>
        Says(error, "No space left") || Says(error, "quota exceeded") || Says(error, "Too many open files");

    private static bool Says(Exception error, string text) =>
        error.Message.Contains(text, StringComparison.OrdinalIgnoreCase);
}
