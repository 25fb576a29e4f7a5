using System.Diagnostics;
using System.Runtime.InteropServices;
using RunTests.Servers.Processes.Posix;

namespace RunTests.Runner.Commands;

/// <summary>
/// Turns the first Ctrl-C, SIGTERM or SIGHUP into a cancellation. A later one ends the process at once.
/// </summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>
    /// One request may arrive twice within this time: <c>timeout</c> signals its child, and then its whole group.
    /// </summary>
    private static readonly TimeSpan s_echoTime = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _registrations;
    private readonly bool _debugging;
    private long _firstAt;

    /// <param name="debugging">Ctrl-C then belongs to the debugger.</param>
    public Interruption(bool debugging)
    {
        _debugging = debugging;
        InheritedSignals.HeedInterrupt();
        _registrations = [Catch(PosixSignal.SIGHUP, 1), Catch(PosixSignal.SIGINT, 2), Catch(PosixSignal.SIGTERM, 15)];
    }

    public CancellationToken Token => _source.Token;

    /// <summary>The exit code that tells of the signal; null if none came.</summary>
    public int? Code { get; private set; }

    public void Dispose()
    {
        Array.ForEach(_registrations, registration => registration.Dispose());
        _source.Dispose();
    }

    private PosixSignalRegistration Catch(PosixSignal signal, int number) =>
        PosixSignalRegistration.Create(signal, context =>
    {
        context.Cancel = Code is null || Stopwatch.GetElapsedTime(_firstAt) < s_echoTime;
        if (Code is null && !(_debugging && signal == PosixSignal.SIGINT))
        {
            _firstAt = Stopwatch.GetTimestamp();
            Code = ExitCode.SignalBase + number;
            _ = _source.CancelAsync();
        }
    });
}
