using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Hpack;
using RunTests.Proxy.Messages;

namespace RunTests.Proxy.Http2.Connections;

/// <summary>Takes what arrives on one stream.</summary>
internal interface IStreamListener
{
    /// <returns>Why the message is malformed, or null.</returns>
    string? OnFields(FieldBlock block, bool ends);

    /// <inheritdoc cref="OnFields"/>
    string? OnData(ReadOnlyMemory<byte> data, bool ends);

    /// <summary>Nothing more will pass in either direction.</summary>
    /// <param name="problem">The rule that the peer broke, if that is why.</param>
    void OnAbort(string? problem);
}

/// <summary>Something to send on a stream once the windows allow: fields if there are any, or else data.</summary>
internal readonly record struct StreamPart(IReadOnlyList<Field>? Fields, ReadOnlyMemory<byte> Data, bool Ends)
{
    public static StreamPart Of(IReadOnlyList<Field> fields, bool ends) => new(fields, default, ends);

    public static StreamPart Of(ReadOnlyMemory<byte> data, bool ends) => new(null, data, ends);
}

internal sealed class Http2Stream(int id)
{
    public int Id => id;

    public IStreamListener? Listener { get; set; }

    public Window Window { get; } = new();

    public LinkedList<StreamPart> Unsent { get; } = [];

    public bool SentEnd { get; set; }

    public bool GotEnd { get; set; }

    public bool SentReset { get; set; }

    /// <summary>The code of the peer's first RST_STREAM.</summary>
    public ErrorCode? GotReset { get; set; }

    /// <summary>It was reset, left out by a GOAWAY, or lost with its connection.</summary>
    public bool IsAborted { get; private set; }

    /// <summary>The peer has promised that it did not act on the request.</summary>
    public bool IsUnprocessed { get; set; }

    public bool IsClosed => IsAborted || (SentEnd && GotEnd);

    public bool IsReceiving => !IsAborted && !GotEnd;

    public void Abort(string? problem = null)
    {
        var news = !IsClosed || problem is not null;
        IsAborted |= news;
        Unsent.Clear();
        if (news)
        {
            Listener?.OnAbort(problem);
        }
    }
}
