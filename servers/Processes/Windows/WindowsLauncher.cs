using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using RunTests.Format;

namespace RunTests.Servers.Processes.Windows;

/// <summary>Starts children on Windows, each in a job object that dies with the runner.</summary>
internal sealed class WindowsLauncher : IProcessLauncher
{
    private readonly HashSet<WindowsChild> _children = [];

    // A child inherits every inheritable handle, so only one child's files may be open at a time.
    private readonly Lock _gate = new();
    private bool _disposed;

    public IChildProcess Start(ProcessSpec spec)
    {
        var program = ProgramSearch.Find(
            Latin1.ToSystem(spec.Arguments[0]), ProgramSearch.Folders(spec.Environment), spec.WorkingDirectory)
            ?? throw ProgramSearch.CannotStart(spec, "not found");
        lock (_gate)
        {
            var started = _disposed
                ? throw ProgramSearch.CannotStart(spec, "the run is ending")
                : CreateSuspended(program, spec);
            using var thread = new SafeWaitHandle(started.Thread, ownsHandle: true);
            var process = new SafeWaitHandle(started.Process, ownsHandle: true);
            var child = new WindowsChild(started.ProcessId, process, PutInJob(process, spec), Release);
            _children.Add(child);
            _ = Kernel32.ResumeThread(thread);
            return child;
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _disposed = true;
            _children.ToList().ForEach(child => child.Dispose());
        }
    }

    private static Kernel32.ProcessInformation CreateSuspended(string program, ProcessSpec spec)
    {
        const int useStandardHandles = 0x100;
        const uint suspended = 0x4, newGroup = 0x200, unicodeEnvironment = 0x400;
        using var input = Open(spec.Input, FileMode.Open, FileAccess.Read);
        using var output = Open(spec.Output, FileMode.Create, FileAccess.Write);
        using var error = spec.Error == spec.Output ? null : Open(spec.Error, FileMode.Create, FileAccess.Write);
        var startup = new Kernel32.StartupInfo
        {
            Size = Kernel32.StartupInfo.Bytes,
            Flags = spec.Interactive ? 0 : useStandardHandles,
            Input = input.DangerousGetHandle(),
            Output = output.DangerousGetHandle(),
            Error = (error ?? output).DangerousGetHandle(),
        };
        var commandLine = WindowsCommandLine.Join(spec.Arguments.Select(Latin1.ToSystem)) + '\0';
        var variables = spec.Environment
            .OrderBy(pair => pair.Key, StringComparer.OrdinalIgnoreCase)
            .Select(pair => Latin1.ToSystem($"{pair.Key}={pair.Value}\0"));
        var flags = suspended | unicodeEnvironment | (spec.Interactive ? 0 : newGroup);
        var block = string.Concat(variables) + '\0';
        return Kernel32.CreateProcess(
            program, [.. commandLine], 0, 0, true, flags, block, spec.WorkingDirectory, startup, out var started)
            ? started
            : throw ProgramSearch.CannotStart(spec, Marshal.GetLastPInvokeErrorMessage());
    }

    private static SafeFileHandle Open(string? path, FileMode mode, FileAccess access) =>
        File.OpenHandle(
            path ?? "NUL", path is null ? FileMode.Open : mode, access,
            FileShare.ReadWrite | FileShare.Delete | FileShare.Inheritable);

    private static SafeWaitHandle PutInJob(SafeWaitHandle process, ProcessSpec spec)
    {
        const int extendedLimits = 9, killOnClose = 0x2000;
        var job = Kernel32.CreateJobObject(0, 0);
        var limits = new Kernel32.JobLimits { Flags = killOnClose };
        if (Kernel32.SetInformationJobObject(job, extendedLimits, limits, Kernel32.JobLimits.Bytes)
            && Kernel32.AssignProcessToJobObject(job, process))
        {
            return job;
        }
        var reason = Marshal.GetLastPInvokeErrorMessage();
        _ = Kernel32.TerminateProcess(process, 1);
        process.Dispose();
        job.Dispose();
        throw ProgramSearch.CannotStart(spec, reason);
    }

    private void Release(WindowsChild child)
    {
        lock (_gate)
        {
            _children.Remove(child);
        }
    }
}
