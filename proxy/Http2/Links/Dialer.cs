using RunTests.Proxy.Client;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Hpack;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Http2.Links;

/// <summary>Opens the connections of one of the client's links, and numbers their streams.</summary>
internal sealed class Dialer(ClientLine line)
{
    public const string Alpn = "h2";

    private readonly FrameRecord _record = line.Stage.State<FrameRecord>();
    private readonly List<Endpoint> _opened = [];
    private bool _isReading;
    private int _lastStream = -1;

    /// <summary>What the preface says beside the usual; null if the script sends its own.</summary>
    public Setting[]? Preface { get; set; } = [];

    /// <summary>The connection for new streams.</summary>
    public Endpoint? Endpoint { get; private set; }

    /// <summary>
    /// Frames are sent only after the peer's settings are in, so that a test does not race with them.
    /// </summary>
    public async Task<Endpoint> OpenAsync()
    {
        if (Endpoint is not null)
        {
            return Endpoint;
        }
        var socket = await line.Route.ConnectAsync(PassNotes, line.Stage.Patience, line.Cancelled);
        var endpoint = Endpoint = new(socket, Observe);
        _opened.Add(endpoint);
        _record.Connections.TryAdd(line.Number, endpoint);
        (socket.Cut, _isReading, _lastStream) = (line.Stage.ClientCut, false, -1);
        if (socket.AgreedProtocol is not (null or Alpn))
        {
            throw new UnreachableException("it does not agree to HTTP/2 in the TLS handshake");
        }
        if (Preface is not null)
        {
            line.Stage.Tape?.Add(line.Actor, WireDirection.Sent, Frame.Preface);
            endpoint.Gather(() => endpoint.Sender.SendPreface(Preface));
            Flush(trickle: false);
            var state = endpoint.State;
            if (!await endpoint.WaitAsync(() =>
                state.Stated is not null || state.HasFailed, line.Stage.Patience, line.Cancelled))
            {
                throw new UnreachableException("it does not answer the preface of HTTP/2");
            }
        }
        return endpoint;
    }

    /// <summary>
    /// Reading starts with the first write, so that no answer of ours gets ahead of a script's own preface.
    /// </summary>
    public void Flush(bool trickle)
    {
        _opened.ForEach(endpoint => endpoint.Flush(trickle));
        if (Endpoint is not null && !_isReading)
        {
            _isReading = true;
            _ = Endpoint.RunAsync();
        }
    }

    /// <param name="id">Null for the next free one.</param>
    public Channel OpenStream(int? id, string method)
    {
        var endpoint = Endpoint!;
        var number = id ?? (int)Math.Min((_lastStream + 1L) | 1, int.MaxValue);
        _lastStream = Math.Max(_lastStream, number);
        lock (endpoint.Gate)
        {
            var stream = endpoint.State.Find(number) ?? endpoint.State.Add(number);
            if (number > endpoint.State.GotGoaway?.Number)
            {
                stream.IsUnprocessed = true;
                stream.Abort();
            }
            return new(endpoint, stream, method);
        }
    }

    /// <summary>New streams get a new connection. Those under way keep theirs.</summary>
    public void Retire() => Endpoint = null;

    public void Close(bool reset)
    {
        foreach (var socket in _opened.Select(endpoint => endpoint.Socket))
        {
            if (reset)
            {
                socket.Reset();
            }
            socket.Dispose();
        }
        _opened.Clear();
        Retire();
    }

    private void PassNotes(WireDirection direction, ReadOnlySpan<byte> bytes)
    {
        if (direction == WireDirection.Note)
        {
            line.Observe(direction, bytes);
        }
    }

    private void Observe(bool sent, Frame frame, FieldBlock? block)
    {
        var seen = new SeenFrame(sent, frame, block);
        // A frame that is taken in after the script has left is no part of the test.
        if (_opened.Count > 0)
        {
            FrameRecord.Add(line.Stage, line.Actor, seen, atClient: true, frame.Stream);
        }
    }
}
