using RunTests.Servers.Hosting;

namespace RunTests.Servers.PingPong;

/// <summary>
/// Records one uploaded file or message as <c>upload.NAME</c>, in place of any earlier one of that name.
/// </summary>
internal sealed class Upload
{
    private const int LongestName = 200;

    private readonly Transcript _transcript;
    private readonly bool _discard;
    private readonly string _file;

    public Upload(string name, ControlChannel control)
    {
        (_transcript, _discard) = (control.Exchange.Transcript, control.Script.DiscardUploads);

        // The transcript may be saved in the log folder, and the client's name must not lead out of it.
        _file = "upload." + string.Concat(
            name.Take(LongestName).Select(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' ? c : '_'));
        _transcript.Truncate(_file);
    }

    public long Size { get; private set; }

    /// <summary>Moves so many of a connection's buffered bytes into the upload.</summary>
    public void Take(Connection from, int count)
    {
        if (!_discard)
        {
            _transcript.Append(_file, from.Buffered[..count]);
        }
        from.Consume(count);
        Size += count;
    }

    public void Finish()
    {
        if (_discard)
        {
            _transcript.Append(_file, $"{Size} bytes would have been stored here\n");
        }
    }
}
