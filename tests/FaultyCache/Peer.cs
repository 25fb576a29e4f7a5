using System.Net.Sockets;
using System.Text;

namespace RunTests.FaultyCache;

/// <summary>Reads and writes whole HTTP/1.1 messages on one connection.</summary>
internal sealed class Peer(TcpClient client) : IDisposable
{
    private readonly StreamReader _reader = new(client.GetStream(), Encoding.Latin1, false);

    public async Task<Message?> ReadRequestAsync() =>
        await ReadHeadAsync() is not { } head ? null
        : head["Content-Length"] is null && head["Transfer-Encoding"] is null ? head
        : await ReadContentAsync(head) is { IsCut: false } whole ? whole : null;

    public async Task<Message?> ReadResponseAsync(string method) => await ReadHeadAsync() switch
    {
        null => null,
        { Status: < 200 } interim => await ReadResponseAsync(method) is { } final ? final with { Hints = interim.Fields } : null,
        var head when method == "HEAD" || head.Status is 204 or 304 => head,
        var head => await ReadContentAsync(head),
    };

    public async Task WriteAsync(Message message, bool withContent = true)
    {
        var fields = string.Concat(message.Fields.Select(field => $"{field.Name}: {field.Value}\r\n"));
        var text = $"{message.StartLine}\r\n{fields}\r\n{(withContent ? message.Content : "")}";
        await client.GetStream().WriteAsync(Encoding.Latin1.GetBytes(text));
    }

    public void Dispose()
    {
        _reader.Dispose();
        client.Dispose();
    }

    private async Task<Message?> ReadHeadAsync() =>
        await _reader.ReadLineAsync() is { } start && await ReadFieldsAsync() is { } fields ? new(start, fields) : null;

    private async Task<Field[]?> ReadFieldsAsync()
    {
        List<Field> fields = [];
        while (await _reader.ReadLineAsync() is { } line)
        {
            if (line.Split(':', 2) is not [var name, var value])
            {
                return [.. fields];
            }
            fields.Add(new(name, value.Trim()));
        }
        return null;
    }

    private async Task<Message> ReadContentAsync(Message head)
    {
        var content = new StringBuilder();
        var whole = true;
        try
        {
            if (head["Transfer-Encoding"] is not null)
            {
                whole = await ReadChunksAsync(content);
            }
            else if (head["Content-Length"] is { } length)
            {
                whole = await ReadAsync(content, int.Parse(length));
            }
            else
            {
                content.Append(await _reader.ReadToEndAsync());
            }
        }
        catch (Exception error) when (error is IOException or FormatException)
        {
            whole = false;
        }
        return head.WithContent(content.ToString()) with { IsCut = !whole };
    }

    private async Task<bool> ReadChunksAsync(StringBuilder content)
    {
        while (await _reader.ReadLineAsync() is { Length: > 0 } line)
        {
            var size = Convert.ToInt32(line.Split(';')[0], 16);
            if (size == 0)
            {
                return await ReadFieldsAsync() is not null;
            }
            if (!await ReadAsync(content, size) || await _reader.ReadLineAsync() != "")
            {
                break;
            }
        }
        return false;
    }

    private async Task<bool> ReadAsync(StringBuilder content, int count)
    {
        var buffer = new char[count];
        var got = count == 0 ? 0 : await _reader.ReadBlockAsync(buffer);
        content.Append(buffer, 0, got);
        return got == count;
    }
}
