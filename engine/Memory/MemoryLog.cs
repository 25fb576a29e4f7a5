namespace RunTests.Engine.Memory;

/// <summary>
/// Replays the log that a debug curl writes to <c>CURL_MEMDEBUG</c>, and reports what was not given back.
/// </summary>
internal sealed class MemoryLog
{
    private readonly Findings _findings;
    private readonly HeapLedger _heap;
    private readonly HandleLedger _sockets = new();
    private readonly HandleLedger _files = new();
    private readonly HandleLedger _addressLists = new();
    private long _networkCalls;
    private string? _limitLine;

    private MemoryLog(LogReader reader)
    {
        _findings = new Findings(reader);
        _heap = new HeapLedger(_findings);
    }

    /// <exception cref="IOException">The log cannot be read.</exception>
    public static MemoryReport Analyze(string path)
    {
        using var reader = new LogReader(path);
        var log = new MemoryLog(reader);
        while (reader.TryRead(out var line))
        {
            log.Replay(line);
        }

        return log.Finish();
    }

    private void Replay(LogLine line)
    {
        if (line.Is("MEM "u8))
        {
            _heap.Replay(line);
        }
        else if (line.Is("FD "u8))
        {
            ReplaySocket(line);
        }
        else if (line.Is("FILE "u8))
        {
            ReplayFile(line);
        }
        else if (line.Is("ADDR "u8))
        {
            ReplayAddressList(line);
        }
        else if (line.Is("SEND "u8) || line.Is("RECV "u8))
        {
            // Just the releases that can make these calls fail log them, so counting them suits every release.
            _networkCalls++;
        }
        else if (line.Is("LIMIT "u8))
        {
            _limitLine ??= line.ToString();
        }
        else if (!line.Is("GETNAME "u8) && !line.Text.StartsWith("BT"u8))
        {
            _findings.Add("Not recognized prefix line", line);
        }
    }

    private void ReplaySocket(LogLine line)
    {
        var call = line.Call;
        var isSocket = call.Take("socket() = "u8);
        _networkCalls += isSocket ? 1 : 0;
        if (isSocket || call.Take("socketpair() = "u8) || call.Take("accept() = "u8))
        {
            for (; call.TakeNumber(out var descriptor); call.Take(" "u8))
            {
                _sockets.Open((ulong)descriptor, line.Offset);
            }
        }
        else if (call.Take("sclose("u8) && call.TakeNumber(out var descriptor) && !_sockets.Close((ulong)descriptor))
        {
            _findings.Add("Close without open", line);
        }
    }

    private void ReplayFile(LogLine line)
    {
        var call = line.Call;
        if ((call.Take("fopen("u8) || call.Take("fdopen("u8)) && call.TakeResult(out var opened))
        {
            _files.Open(opened, line.Offset);
        }
        else if (call.Take("fclose("u8) && call.TakeAddress(out var closed) && !_files.Close(closed))
        {
            _findings.Add("fclose() without fopen()", line);
        }
    }

    private void ReplayAddressList(LogLine line)
    {
        var call = line.Call;
        if (call.Take("getaddrinfo("u8) && call.TakeResult(out var resolved))
        {
            _addressLists.Open(resolved, line.Offset);
        }
        else if (call.Take("freeaddrinfo("u8) && call.TakeAddress(out var freed) && !_addressLists.Close(freed))
        {
            _findings.Add("freeaddrinfo() without getaddrinfo()", line);
        }
    }

    private MemoryReport Finish()
    {
        _heap.ReportLeaks();

        // An application may close a socket unlogged, so a number that was reused and then closed is no finding.
        ReportStillOpen(_sockets, "Open file descriptor created");
        ReportUnbalanced(_files, "Open FILE handles left at:", "fopen() called");
        ReportUnbalanced(_addressLists, "IPv6-style name resolve data left at:", "getaddrinfo() called");
        return new MemoryReport(
            _findings.ToList(), _heap.Allocations, _heap.Allocations + _networkCalls, _heap.Peak, _limitLine);
    }

    private void ReportUnbalanced(HandleLedger ledger, string heading, string what)
    {
        if (!ledger.IsBalanced)
        {
            _findings.Add(heading);
            ReportStillOpen(ledger, what);
        }
    }

    private void ReportStillOpen(HandleLedger ledger, string what)
    {
        foreach (var offset in ledger.OpeningOffsets)
        {
            _findings.Add($"{what} at {_findings.SiteAt(offset)}.");
        }
    }
}
