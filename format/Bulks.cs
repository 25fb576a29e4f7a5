namespace RunTests.Format;

/// <summary>
/// The large bodies of one test, kept as bytes. In the test's text each is a single character outside Latin-1, so
/// that parsing copies none of them. A string would take twice the room, and every edit of it as much again.
/// </summary>
public sealed class Bulks
{
    /// <summary>The size from which a body is kept here.</summary>
    public const int Least = 1024 * 1024;

    /// <summary>About how many bytes are handed out at a time. As a string, a piece is no large object.</summary>
    public const int PieceSize = 32 * 1024;

    private const char First = '\uE000';
    private const char Last = '\uF8FF';

    private readonly List<ReadOnlyMemory<byte>[]> _bodies;

    /// <param name="earlier">Bodies whose characters keep their meaning.</param>
    public Bulks(Bulks? earlier = null) => _bodies = [.. earlier?._bodies ?? []];

    public bool IsEmpty => _bodies.Count == 0;

    /// <summary>Whether a text stands for more than it holds.</summary>
    public bool AreIn(string text) => !IsEmpty && text.AsSpan().ContainsAnyInRange(First, Last);

    /// <summary>The bytes that a text stands for.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Pieces(string text)
    {
        var done = 0;
        foreach (var (at, body) in Find(text))
        {
            yield return Latin1.Bytes(text[done..at]);
            foreach (var piece in body)
            {
                yield return piece;
            }
            done = at + 1;
        }
        yield return Latin1.Bytes(text[done..]);
    }

    public long Length(string text) =>
        text.Length + Find(text).Sum(found => found.Body.Sum(piece => (long)piece.Length) - 1);

    /// <summary>The text with its bodies spelled out.</summary>
    public string Expand(string text) => !AreIn(text)
        ? text
        : string.Create((int)Length(text), Pieces(text), static (target, pieces) =>
    {
        foreach (var piece in pieces)
        {
            target = target[System.Text.Encoding.Latin1.GetChars(piece.Span, target)..];
        }
    });

    public void Write(string path, IEnumerable<string> texts)
    {
        // ext4 writes a file that was truncated to the disk at once, even one that was new.
        using var file = new FileStream(
            path, Path.Exists(path) ? FileMode.Create : FileMode.OpenOrCreate, FileAccess.Write);
        foreach (var piece in texts.SelectMany(Pieces))
        {
            file.Write(piece.Span);
        }
    }

    /// <summary>Keeps a body, and gives the text that stands for it.</summary>
    internal string Add(IEnumerable<ReadOnlyMemory<byte>> pieces)
    {
        _bodies.Add([.. pieces]);
        return $"{(char)(First + _bodies.Count - 1)}";
    }

    /// <summary>
    /// The pieces of the bodies in a text, without the text around them. A repeated piece comes once.
    /// </summary>
    internal IEnumerable<ReadOnlyMemory<byte>> Samples(string text) =>
        Find(text).SelectMany(found => found.Body).Distinct();

    /// <summary>How many line feeds are inside the bodies of a text.</summary>
    internal int LinesIn(string text) => Find(text).Sum(found => found.Body.Sum(piece => piece.Span.Count((byte)'\n')));

    private IEnumerable<(int At, ReadOnlyMemory<byte>[] Body)> Find(string text)
    {
        for (var at = 0; !IsEmpty && text.AsSpan(at).IndexOfAnyInRange(First, Last) is var next and >= 0; at++)
        {
            at += next;
            yield return (at, _bodies[text[at] - First]);
        }
    }
}
