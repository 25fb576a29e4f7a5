using Microsoft.Win32.SafeHandles;

namespace RunTests.Servers.Processes.Windows;

/// <summary>
/// A child in a job of its own. Closing the job, which the system does if the runner dies, kills all in it.
/// </summary>
internal sealed class WindowsChild : IChildProcess
{
    private readonly TaskCompletionSource<ProcessExit> _exited = new(
        TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly SafeWaitHandle _job;
    private readonly Action<WindowsChild> _released;

    public WindowsChild(int id, SafeWaitHandle process, SafeWaitHandle job, Action<WindowsChild> released)
    {
        (Id, _job, _released) = (id, job, released);
        var ended = new ProcessEnded(process);
        ThreadPool.UnsafeRegisterWaitForSingleObject(
            ended, (_, _) => Complete(ended), null, Timeout.Infinite, executeOnlyOnce: true);
    }

    public int Id { get; }

    public Task<ProcessExit> Exited => _exited.Task;

    public void Signal(string name) => KillTree();

    public void KillTree() => _job.Dispose();

    public void Dispose()
    {
        KillTree();
        _released(this);
    }

    private void Complete(ProcessEnded ended)
    {
        const int killed = 9;
        using (ended)
        {
            _ = Kernel32.GetProcessTimes(ended.SafeWaitHandle, out _, out _, out var kernel, out var user);

            // A process that dies with its job reports success, which it did not earn.
            var byItself = Kernel32.GetExitCodeProcess(ended.SafeWaitHandle, out var code) && !_job.IsClosed;
            _exited.SetResult(new ProcessExit(code, byItself ? 0 : killed, TimeSpan.FromTicks(kernel + user)));
        }
    }

    private sealed class ProcessEnded : WaitHandle
    {
        public ProcessEnded(SafeWaitHandle process) => SafeWaitHandle = process;
    }
}
