using RunTests.Proxy.Messages;

namespace RunTests.Proxy.Http2.Hpack;

/// <summary>The static and dynamic tables of RFC 7541 2.3, in their one space of indexes.</summary>
internal sealed class FieldTable
{
    public const int UsualSize = 4096;

    private static readonly Field[] s_static =
    [
        new(":authority", ""), new(":method", "GET"), new(":method", "POST"), new(":path", "/"),
        new(":path", "/index.html"), new(":scheme", "http"), new(":scheme", "https"), new(":status", "200"),
        new(":status", "204"), new(":status", "206"), new(":status", "304"), new(":status", "400"),
        new(":status", "404"), new(":status", "500"), new("accept-charset", ""),
        new("accept-encoding", "gzip, deflate"), new("accept-language", ""), new("accept-ranges", ""),
        new("accept", ""), new("access-control-allow-origin", ""), new("age", ""), new("allow", ""),
        new("authorization", ""), new("cache-control", ""), new("content-disposition", ""),
        new("content-encoding", ""), new("content-language", ""), new("content-length", ""),
        new("content-location", ""), new("content-range", ""), new("content-type", ""), new("cookie", ""),
        new("date", ""), new("etag", ""), new("expect", ""), new("expires", ""), new("from", ""), new("host", ""),
        new("if-match", ""), new("if-modified-since", ""), new("if-none-match", ""), new("if-range", ""),
        new("if-unmodified-since", ""), new("last-modified", ""), new("link", ""), new("location", ""),
        new("max-forwards", ""), new("proxy-authenticate", ""), new("proxy-authorization", ""), new("range", ""),
        new("referer", ""), new("refresh", ""), new("retry-after", ""), new("server", ""), new("set-cookie", ""),
        new("strict-transport-security", ""), new("transfer-encoding", ""), new("user-agent", ""), new("vary", ""),
        new("via", ""), new("www-authenticate", ""),
    ];

    // The newest entry is last.
    private readonly List<Field> _dynamic = [];
    private long _used;

    public long Size { get; private set; } = UsualSize;

    private int Count => s_static.Length + _dynamic.Count;

    public static int SizeOf(Field field) => field.Name.Length + field.Value.Length + 32;

    public Field? At(long index) => index < 1 || index > Count ? null
        : index <= s_static.Length ? s_static[index - 1]
        : _dynamic[Count - (int)index];

    /// <summary>The lowest index of such an entry, or 0.</summary>
    public int Find(Func<Field, bool> wanted) =>
        Enumerable.Range(1, Count).FirstOrDefault(index => wanted(At(index)!.Value));

    public void Add(Field field)
    {
        _dynamic.Add(field);
        _used += SizeOf(field);
        Resize(Size);
    }

    public void Resize(long size)
    {
        for (Size = size; _used > size; _dynamic.RemoveAt(0))
        {
            _used -= SizeOf(_dynamic[0]);
        }
    }
}
