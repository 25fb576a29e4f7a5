namespace RunTests.Servers.Smtp;

/// <summary>Finds the line with a single dot that ends a message, however the message is cut into pieces.</summary>
internal sealed class MessageEnd
{
    // The line end of the DATA command counts, so that an empty message can end.
    private int _matched = 2;

    public bool Found => _matched == Marker.Length;

    private static ReadOnlySpan<byte> Marker => "\r\n.\r\n"u8;

    /// <summary>Returns how many bytes of the next piece belong to the message, its last line included.</summary>
    public int Scan(ReadOnlySpan<byte> piece)
    {
        var used = 0;
        while (used < piece.Length && !Found)
        {
            var next = piece[used++];
            _matched = next == Marker[_matched] ? _matched + 1 : next == '\r' ? 1 : 0;
        }
        return used;
    }
}
