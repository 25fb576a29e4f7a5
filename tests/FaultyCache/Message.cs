using System.Globalization;

namespace RunTests.FaultyCache;

internal sealed record Field(string Name, string Value)
{
    public bool IsAmong(params IEnumerable<string> names) => names.Contains(Name, StringComparer.OrdinalIgnoreCase);
}

/// <summary>A request or response, read to its end. Each char of the content is one byte.</summary>
internal sealed record Message(string StartLine, Field[] Fields, string Content = "", bool IsCut = false)
{
    private static readonly string[] s_hopFields =
        ["Connection", "Keep-Alive", "Proxy-Connection", "TE", "Transfer-Encoding", "Upgrade", "Trailer"];

    private static readonly string[] s_dateForms =
        ["ddd, dd MMM yyyy HH:mm:ss 'GMT'", "dddd, dd-MMM-yy HH:mm:ss 'GMT'", "ddd MMM d HH:mm:ss yyyy",
         "ddd MMM  d HH:mm:ss yyyy"];

    /// <summary>The fields of the interim responses before it.</summary>
    public Field[] Hints { get; init; } = [];

    public string Method => StartLine.Split(' ')[0];

    public string Target => StartLine.Split(' ')[1];

    public int Status => int.Parse(Target);

    public string? this[string name] => Lines(name).Any() ? string.Join(", ", Lines(name)) : null;

    public static Message Own(int status) => new($"HTTP/1.1 {status} From the cache", [new("Content-Length", "0")]);

    public IEnumerable<string> Lines(string name) => Fields.Where(one => one.IsAmong(name)).Select(one => one.Value);

    public string[] Members(string name) =>
        (this[name] ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public DateTime? Date(string name) => DateTime.TryParseExact(
        this[name]?.ToUpperInvariant(), s_dateForms, null, DateTimeStyles.None, out var date) ? date : null;

    public Message Without(params string[] names) => this with { Fields = [.. Fields.Where(one => !one.IsAmong(names))] };

    public Message Only(params string[] names) => this with { Fields = [.. Fields.Where(one => one.IsAmong(names))] };

    public Message Adding(string name, object? value) =>
        value is null ? this : this with { Fields = [.. Fields, new(name, $"{value}")] };

    public Message With(string name, object? value) => Without(name).Adding(name, value);

    public Message WithContent(string content) => With("Content-Length", content.Length) with { Content = content };

    public Message EndToEnd() => Without([.. s_hopFields, .. Members("Connection")]);
}
