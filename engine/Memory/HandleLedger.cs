namespace RunTests.Engine.Memory;

/// <summary>The open handles of one kind, each with the offset of the log line that opened it.</summary>
internal sealed class HandleLedger
{
    private readonly Dictionary<ulong, long> _open = [];
    private long _balance;

    /// <summary>
    /// Whether there were as many closes as opens, which also notices a handle that was opened twice.
    /// </summary>
    public bool IsBalanced => _balance == 0;

    public IEnumerable<long> OpeningOffsets => _open.Values;

    public void Open(ulong handle, long offset)
    {
        _open[handle] = offset;
        _balance++;
    }

    /// <summary>Returns false when the handle was not open.</summary>
    public bool Close(ulong handle)
    {
        var wasOpen = _open.Remove(handle);
        _balance -= wasOpen ? 1 : 0;
        return wasOpen;
    }
}
