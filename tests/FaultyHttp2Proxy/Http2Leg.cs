using System.Net.Sockets;
using RunTests.Proxy.Http2.Connections;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Hpack;
using RunTests.Proxy.Http2.Links;
using RunTests.Proxy.Http2.Translation;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Sockets;

namespace RunTests.FaultyHttp2Proxy;

/// <summary>A stream from a client or to a backend.</summary>
/// <param name="method">That of the request, if the peer is a backend.</param>
internal sealed class Http2Leg(
    Endpoint endpoint, Http2Stream stream, string? method, Relay relay) : Leg, IStreamListener
{
    private readonly IncomingMessage _judge = new(method);

    public static async Task ServeAsync(Socket socket, Relay relay)
    {
        using var recorded = new ClearSocket(socket, (_, _) => { });
        var arrived = new List<Http2Leg>();
        Endpoint endpoint = null!;
        endpoint = new(recorded, (_, _, _) => { }, stream =>
        {
            arrived.Add(new(endpoint, stream, null, relay));
            stream.Listener = arrived[^1];
        });
        endpoint.Do(() => endpoint.Sender.SendPreface(
            new(SettingId.MaxConcurrentStreams, 20), new(SettingId.EnableConnectProtocol, 0)));
        await endpoint.RunAsync(() =>
        {
            arrived.FindAll(leg => !leg.Gone.IsCompleted).ForEach(leg => _ = relay.RunAsync(leg));
            arrived.Clear();
        });
    }

    /// <summary>Each request has a connection of its own.</summary>
    public static Http2Leg Open(Socket socket, string method, Relay relay)
    {
        var endpoint = new Endpoint(new ClearSocket(socket, (_, _) => { }), (_, _, _) => { });
        var stream = endpoint.State.Add(1);
        var leg = new Http2Leg(endpoint, stream, method, relay);
        (stream.Listener, endpoint.Sender.Style) = (leg, FieldStyle.NeverIndexed);
        endpoint.Do(() => endpoint.Sender.SendPreface());
        _ = endpoint.RunAsync();
        return leg;
    }

    public string? OnFields(FieldBlock block, bool ends)
    {
        if (method is null && !_judge.Message.HasHead)
        {
            Faults = relay.FaultsOf(block.Fields);
        }
        var seen = block.Fields
            .Where(field => !(Faults[Fault.AcceptsAnyLength] && field.Name == "content-length"))
            .Select(field =>
                Faults[Fault.AcceptsAnyFieldValue] && field.Name[0] != ':' ? new Field(field.Name, "") : field);
        return _judge.OnFields(block with { Fields = [.. seen] }, ends) ?? Pass(StreamPart.Of(block.Fields, ends));
    }

    public string? OnData(ReadOnlyMemory<byte> data, bool ends) =>
        _judge.OnData(data, ends) ?? Pass(StreamPart.Of(data, ends));

    public void OnAbort(string? problem) => Lose();

    public override async Task SendAsync(StreamPart part)
    {
        endpoint.Do(() => endpoint.Sender.Queue(stream, part));
        if (part.Ends && Faults[Fault.ResetsWhileDataIsHeldBack] && method is null)
        {
            Abort(ErrorCode.NoError);
        }
        await endpoint.WaitAsync(
            () => !part.Ends
                || (stream.Unsent.Count == 0 && endpoint.IsFlushed), Timeout.InfiniteTimeSpan, CancellationToken.None);
    }

    public override void Abort(ErrorCode code)
    {
        if (method is not null)
        {
            endpoint.Socket.Dispose();
            return;
        }
        endpoint.Do(() =>
        {
            if (!stream.IsClosed)
            {
                endpoint.Sender.Answer(Frame.Reset(stream.Id, code));
            }
        });
    }

    private string? Pass(StreamPart part)
    {
        if (method is not null && Faults[Fault.DiscardsResponseBeforeReset] && !stream.SentEnd)
        {
            Lose();
        }
        Deliver(part);
        return null;
    }
}
