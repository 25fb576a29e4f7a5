namespace RunTests.Engine.Memory;

/// <summary>Follows the <c>MEM</c> lines of a memory log.</summary>
internal sealed class HeapLedger(Findings findings)
{
    // Freed blocks stay, so that a second free can name the first.
    private readonly Dictionary<ulong, Block> _blocks = [];
    private long _inUse;

    public long Allocations { get; private set; }

    public long Peak { get; private set; }

    public void Replay(LogLine line)
    {
        if (!TryFree(line) && !TryAllocate(line) && !TryDuplicate(line) && !TryReallocate(line))
        {
            findings.Add("Not recognized input line", line);
        }
    }

    public void ReportLeaks()
    {
        if (_inUse == 0)
        {
            return;
        }

        findings.Add($"Leak detected: memory still allocated: {_inUse} bytes");
        foreach (var (address, block) in _blocks)
        {
            if (block.Size > 0)
            {
                findings.Add($"At {address:x}, there is {block.Size} bytes.");
                findings.Add($" allocated by {findings.SiteAt(block.Offset)}");
            }
        }
    }

    private bool TryFree(LogLine line)
    {
        var call = line.Call;
        if (!call.Take("free("u8))
        {
            return false;
        }

        if (!call.TakeAddress(out var address))
        {
            return call.Take("(nil)"u8);
        }

        if (!_blocks.TryGetValue(address, out var block))
        {
            findings.Add("FREE ERROR: No memory allocated", line);
        }
        else if (!ReportIfFreed(block, line))
        {
            _inUse -= block.Size;
            _blocks[address] = new Block(0, line.Offset, IsFreed: true);
        }

        return true;
    }

    private bool TryAllocate(LogLine line)
    {
        var call = line.Call;
        long count = 1;
        var named = call.Take("malloc("u8)
            || (call.Take("calloc("u8) && call.TakeNumber(out count) && call.Take(","u8));
        if (!named || !call.TakeNumber(out var size) || !call.TakeResult(out var address))
        {
            return false;
        }

        if (_blocks.GetValueOrDefault(address) is { Size: > 0 } live)
        {
            findings.Add(
                $"The {live.Size} bytes at this address were not seen freed (is part of the build not debug?)", line);
        }

        Record(address, count * size, line);
        return true;
    }

    private bool TryDuplicate(LogLine line)
    {
        var call = line.Call;
        if ((call.Take("strdup("u8) || call.Take("wcsdup("u8)) && call.TakeAddress(out _) && call.Take(") ("u8)
            && call.TakeNumber(out var size) && call.TakeResult(out var address))
        {
            Record(address, size, line);
            return true;
        }

        return false;
    }

    private bool TryReallocate(LogLine line)
    {
        var call = line.Call;
        if (!call.Take("realloc("u8) || !(call.TakeAddress(out var old) || call.Take("(nil)"u8)) || !call.Take(", "u8)
            || !call.TakeNumber(out var size) || !call.TakeResult(out var address))
        {
            return false;
        }

        if (_blocks.TryGetValue(old, out var block) && !ReportIfFreed(block, line))
        {
            _inUse -= block.Size;
            _blocks[old] = block with { Size = 0 };
        }

        Record(address, size, line);
        return true;
    }

    private bool ReportIfFreed(Block block, LogLine line)
    {
        if (block.IsFreed)
        {
            findings.Add("FREE ERROR: Memory freed twice", line);
            findings.Add($"FREE ERROR: Previously freed at: {findings.SiteAt(block.Offset)}");
        }

        return block.IsFreed;
    }

    private void Record(ulong address, long size, LogLine line)
    {
        _blocks[address] = new Block(size, line.Offset, IsFreed: false);
        _inUse += size;
        Peak = Math.Max(Peak, _inUse);
        Allocations++;
    }

    /// <summary>A block of memory, with the offset of the log line that last touched it.</summary>
    private readonly record struct Block(long Size, long Offset, bool IsFreed);
}
