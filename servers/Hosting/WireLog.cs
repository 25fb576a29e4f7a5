using RunTests.Format;

namespace RunTests.Servers.Hosting;

public enum WireDirection
{
    Received,
    Sent,
    Note,
}

/// <summary>Something that an actor received, sent or remarked.</summary>
/// <param name="Text">The first bytes, one char each.</param>
/// <param name="Length">How many bytes there were in all.</param>
public sealed record WireEvent(string Actor, WireDirection Direction, string Text, long Length);

/// <summary>A bounded account of one test's traffic, in order, for people to read. No verdict depends on it.</summary>
/// <param name="mostBytes">How much of each event is kept.</param>
public sealed class WireLog(int mostBytes = 2048)
{
    private const int MostEvents = 400;

    private readonly Lock _lock = new();
    private readonly List<WireEvent> _events = [];

    public IReadOnlyList<WireEvent> Events
    {
        get
        {
            lock (_lock)
            {
                return [.. _events];
            }
        }
    }

    public void Note(string actor, string text) => Add(actor, WireDirection.Note, Latin1.Bytes(text));

    public void Add(string actor, WireDirection direction, ReadOnlySpan<byte> bytes)
    {
        lock (_lock)
        {
            if (direction != WireDirection.Note && _events is [.., var last] && last.Actor == actor
                && last.Direction == direction)
            {
                var text = last.Text + Head(bytes, mostBytes - last.Text.Length);
                _events[^1] = last with { Text = text, Length = last.Length + bytes.Length };
            }
            else if (_events.Count < MostEvents)
            {
                _events.Add(new WireEvent(actor, direction, Head(bytes, mostBytes), bytes.Length));
            }
            else if (_events.Count == MostEvents)
            {
                const string cut = "the rest is left out";
                _events.Add(new WireEvent(actor, WireDirection.Note, cut, cut.Length));
            }
        }
    }

    private static string Head(ReadOnlySpan<byte> bytes, int most) =>
        Latin1.Text(bytes[..Math.Min(bytes.Length, most)]);
}
