using System.Globalization;

namespace RunTests.FaultyProxy;

/// <summary>A request or response, held whole in memory.</summary>
internal sealed class Message(string startLine, HashSet<Fault> faults)
{
    /// <summary>Method, target and version; or version, status and reason.</summary>
    public string[] Start { get; } = startLine.Split(' ', 3);

    public List<(string Name, string Value)> Fields { get; } = [];

    public byte[] Body { get; set; } = [];

    public bool IsOld => Start[0] == "HTTP/1.0" || Start[^1] == "HTTP/1.0";

    public bool IsFramed => Values("Content-Length").Count + Values("Transfer-Encoding").Count > 0;

    public bool AsksToClose => IsOld || Members("Connection").Contains("close");

    public string Head => $"{string.Join(' ', Start)}\r\n{string.Concat(Fields.Select(line => $"{line.Name}: {line.Value}\r\n"))}\r\n";

    public static bool IsToken(string text) => text.Length > 0 && text.All(letter => char.IsAsciiLetterOrDigit(letter) || "!#$%&'*+-.^_`|~".Contains(letter));

    public List<string> Values(string name) => [.. Fields.Where(line => line.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Select(line => line.Value)];

    public List<string> Members(string name) => [.. Values(name).SelectMany(value => value.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries))];

    public void Remove(params IEnumerable<string> names) => Fields.RemoveAll(line => names.Contains(line.Name, StringComparer.OrdinalIgnoreCase));

    public void Set(string name, string value)
    {
        Remove(name);
        Fields.Add((name, value));
    }

    public void ReadFields(Wire wire) => Fields.AddRange(ReadSection(wire));

    /// <param name="untilClose">Content without framing fields runs to the end of the input.</param>
    public void ReadBody(Wire wire, bool untilClose)
    {
        using var body = new MemoryStream();
        var (codings, lengths) = (Members("Transfer-Encoding"), Members("Content-Length").Distinct().ToList());
        var whole = true;
        if (codings.Count > 0 && !(lengths.Count > 0 && faults.Contains(Fault.PrefersLength)))
        {
            whole = lengths.Count > 0 || IsOld || codings[^1] != "chunked" ? throw new BadMessageException()
                : codings.Count > 1 ? throw new BadMessageException(501)
                : ReadChunks(wire, body);
        }
        else if (lengths.Count > 0)
        {
            whole = (lengths.Count == 1 || faults.Contains(Fault.TakesFirstLength)) && long.TryParse(lengths[0], NumberStyles.None, null, out var length)
                ? wire.Copy(length, body.Write)
                : throw new BadMessageException();
        }
        else if (untilClose)
        {
            wire.Copy(long.MaxValue, body.Write);
        }
        Body = whole || faults.Contains(Fault.CompletesCutMessages) ? body.ToArray() : throw new BadMessageException();
    }

    private bool ReadChunks(Wire wire, MemoryStream body)
    {
        var style = faults.Contains(Fault.ReadsChunkSizesAsDecimal) ? NumberStyles.None : NumberStyles.AllowHexSpecifier;
        while (!wire.AtEnd())
        {
            var line = wire.ReadLine();
            if (!uint.TryParse(faults.Contains(Fault.RejectsChunkExtensions) ? line : line.Split(';')[0], style, null, out var size))
            {
                throw new BadMessageException();
            }
            if (size == 0)
            {
                Fields.AddRange(ReadSection(wire).Where(_ => faults.Contains(Fault.MergesTrailers)));
                return true;
            }
            if (!wire.Copy(size, body.Write) || wire.ReadLine().Length > 0)
            {
                return false;
            }
        }
        return false;
    }

    private List<(string, string)> ReadSection(Wire wire)
    {
        var fields = new List<(string, string)>();
        for (var line = wire.ReadLine(); line.Length > 0; line = wire.ReadLine())
        {
            var parts = line.Split(':', 2);
            var name = faults.Contains(Fault.AcceptsSpaceBeforeColon) ? parts[0].TrimEnd() : parts[0];
            var valid = parts.Length == 2 && IsToken(name) && !line.Contains('\0') && (!line.Contains('\r') || faults.Contains(Fault.AcceptsBareCr));
            fields.Add(valid ? (name, parts[1].Trim(' ', '\t')) : throw new BadMessageException());
        }
        return fields;
    }
}
