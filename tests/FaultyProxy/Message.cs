using System.Diagnostics;
using System.Text;

namespace RunTests.FaultyProxy;

/// <summary>A request or response, with as much of its content as has been read.</summary>
internal sealed class Message(string startLine, HashSet<Fault> faults)
{
    private const int MostHeld = 512 * 1024;

    private static readonly TimeSpan s_longestHold = TimeSpan.FromMilliseconds(20);

    private bool _isChunked;

    /// <summary>Method, target and version; or version, status and reason.</summary>
    public string[] Start { get; } = startLine.Split(' ', 3);

    public List<(string Name, string Value)> Fields { get; } = [];

    public byte[] Body { get; set; } = [];

    /// <summary>The content that follows <see cref="Body"/>; null if that is all.</summary>
    public IEnumerator<byte[]>? Rest { get; private set; }

    /// <summary>The length that the sender announced.</summary>
    public long? Length { get; set; }

    /// <summary>How much content has been sent on.</summary>
    public long Written { get; private set; }

    public bool MayBeRepeated => Rest is null && Start[0] is "GET" or "HEAD" or "PUT" or "DELETE" or "OPTIONS";

    public bool IsOld => Start[0] == "HTTP/1.0" || Start[^1] == "HTTP/1.0";

    public bool IsFramed => Values("Content-Length").Count + Values("Transfer-Encoding").Count > 0;

    public bool AsksToClose => IsOld || Members("Connection").Contains("close");

    public string Head =>
        $"{string.Join(' ', Start)}\r\n{string.Concat(Fields.Select(line => $"{line.Name}: {line.Value}\r\n"))}\r\n";

    public static bool IsToken(string text) =>
        text.Length > 0 && text.All(letter => char.IsAsciiLetterOrDigit(letter) || "!#$%&'*+-.^_`|~".Contains(letter));

    public List<string> Values(string name) =>
    [
        .. Fields.Where(line => line.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Select(line => line.Value),
    ];

    public List<string> Members(string name) =>
        [.. Values(name).SelectMany(value => value.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries))];

    public void Remove(params IEnumerable<string> names) =>
        Fields.RemoveAll(line => names.Contains(line.Name, StringComparer.OrdinalIgnoreCase));

    public void Set(string name, string value)
    {
        Remove(name);
        Fields.Add((name, value));
    }

    public void ReadFields(Wire wire) => Fields.AddRange(ReadSection(wire));

    /// <summary>
    /// Reads what comes at once, which is the whole of most messages, and leaves the rest to be streamed.
    /// </summary>
    /// <param name="untilClose">Content without framing fields runs to the end of the input.</param>
    public void ReadBody(Wire wire, bool untilClose, bool holdsAll)
    {
        using var body = new MemoryStream();
        var clock = Stopwatch.StartNew();
        Rest = Content.Of(this, wire, untilClose, faults).GetEnumerator();
        while (Rest is not null && (holdsAll || body.Length == Length || !(IsFramed || untilClose) || Comes()))
        {
            Rest = Rest.MoveNext() ? Rest : null;
            body.Write(Rest?.Current);
        }
        Body = body.ToArray();

        bool Comes() => (body.Length == 0 && untilClose && faults.Contains(Fault.HeadWaitsForContent))
            || (body.Length < MostHeld && wire.HasInput(s_longestHold - clock.Elapsed));
    }

    /// <summary>
    /// Sets the field that says where the content ends. Content of unknown length goes in chunks, if it may.
    /// </summary>
    public void Frame(bool mayChunk)
    {
        Remove("Content-Length", "Transfer-Encoding");
        if ((Rest is null ? Body.Length : Length) is { } length)
        {
            Set("Content-Length", $"{length}");
        }
        else if (mayChunk)
        {
            Chunk();
        }
    }

    public void Chunk()
    {
        Remove("Content-Length");
        Set("Transfer-Encoding", "chunked");
        _isChunked = true;
    }

    public void WritePiece(Wire wire, byte[] piece)
    {
        Written += piece.Length;
        wire.Write(
            _isChunked && piece.Length > 0
                ? [.. Encoding.Latin1.GetBytes($"{piece.Length:x}\r\n"), .. piece, .. "\r\n"u8]
                : piece);
    }

    public void WriteEnd(Wire wire) => wire.Write(_isChunked ? "0\r\n\r\n" : "");

    public List<(string, string)> ReadSection(Wire wire)
    {
        var fields = new List<(string, string)>();
        for (var line = wire.ReadLine(); line.Length > 0; line = wire.ReadLine())
        {
            var parts = line.Split(':', 2);
            var name = faults.Contains(Fault.AcceptsSpaceBeforeColon) ? parts[0].TrimEnd() : parts[0];
            var valid = parts.Length == 2 && IsToken(name) && !line.Contains('\0')
                && (!line.Contains('\r') || faults.Contains(Fault.AcceptsBareCr));
            fields.Add(valid ? (name, parts[1].Trim(' ', '\t')) : throw new BadMessageException());
        }
        return fields;
    }
}
