namespace RunTests.Proxy.Messages;

/// <summary>One field line, without the white space around its value.</summary>
public readonly record struct Field(string Name, string Value);

/// <summary>A request or response, as far as it has been read.</summary>
public sealed class HttpMessage
{
    /// <summary>Not one byte of it has arrived.</summary>
    public bool IsEmpty { get; internal set; } = true;

    /// <summary>The header section is whole and valid.</summary>
    public bool HasHead { get; internal set; }

    public bool IsComplete { get; internal set; }

    /// <summary>Why it is malformed; null for a message that is valid so far.</summary>
    public string? Problem { get; internal set; }

    public string StartLine { get; internal set; } = "";

    public string Method { get; internal set; } = "";

    public string Target { get; internal set; } = "";

    public string Version { get; internal set; } = "";

    public int Status { get; internal set; }

    public List<Field> Headers { get; } = [];

    /// <summary>The fields whose names start with a colon, in a protocol that has them.</summary>
    public List<Field> Pseudo { get; } = [];

    public List<Field> Trailers { get; } = [];

    /// <summary>The content, without the chunked coding.</summary>
    public ReadOnlyMemory<byte> Body { get; internal set; }

    /// <summary>The content runs until the connection closes.</summary>
    public bool EndsAtClose { get; internal set; }

    /// <summary>The target without its query.</summary>
    public string Path => Target.Split('?', 2)[0];

    /// <summary>A 1xx response that another follows.</summary>
    public bool IsInterim => IsComplete && Status is >= 100 and < 200 and not 101;

    /// <summary>The connection may carry another message after this one.</summary>
    public bool KeepsAlive =>
        !EndsAtClose && !Lists("Connection", "close") && (Version != "HTTP/1.0" || Lists("Connection", "keep-alive"));

    public static List<string> Values(IEnumerable<Field> fields, string name) =>
        [
            .. fields.Where(line => line.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            .Select(line => line.Value),
        ];

    /// <summary>The members of a comma-separated list that may span several field lines.</summary>
    public static IEnumerable<string> Members(IEnumerable<string> values) => values
        .SelectMany(value => value.Split(','))
        .Select(member => member.Trim(' ', '\t'))
        .Where(member => member.Length > 0);

    public List<string> Header(string name) => Values(name.StartsWith(':') ? Pseudo : Headers, name);

    public bool Lists(string name, string member) =>
        Members(Header(name)).Contains(member, StringComparer.OrdinalIgnoreCase);
}
