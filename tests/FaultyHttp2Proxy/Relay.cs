using System.Net;
using System.Net.Sockets;
using RunTests.Proxy.Http2.Connections;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Messages;

namespace RunTests.FaultyHttp2Proxy;

/// <summary>Passes one exchange between a client's leg and a new connection to the backend.</summary>
internal sealed class Relay(IPEndPoint backend, bool inHttp2, Func<string, Faults?> faultsFor)
{
    private static readonly StreamPart s_end = StreamPart.Of(ReadOnlyMemory<byte>.Empty, ends: true);

    public Faults FaultsOf(IEnumerable<Field> head) =>
        faultsFor(string.Concat(HttpMessage.Values(head, ":path"))) ?? new([]);

    public async Task RunAsync(Leg client)
    {
        if (!await client.Input.WaitToReadAsync() || !client.Input.TryPeek(out var head))
        {
            client.Abort(ErrorCode.ProtocolError);
            return;
        }
        var method = HttpMessage.Values(head.Fields!, ":method")[0];
        var socket = new Socket(backend.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(backend);
        Leg server = inHttp2 ? Http2Leg.Open(socket, method, this) : Http1Leg.Open(socket, method);
        server.Faults = client.Faults = FaultsOf(head.Fields!);
        _ = ForwardRequestAsync(client, server);
        await ForwardResponseAsync(server, client);
        server.Abort(ErrorCode.Cancel);
    }

    private static async Task ForwardRequestAsync(Leg client, Leg server)
    {
        var isWhole = false;
        await foreach (var part in client.Input.ReadAllAsync())
        {
            var fields = part.Fields?.Where(field => !(client.Faults[Fault.DropsTe] && field.Name == "te")).ToList();
            await server.SendAsync(part with { Fields = fields });
            isWhole = part.Ends;
        }
        await client.Gone;
        if (!isWhole && client.Faults[Fault.EndsCutRequests])
        {
            await server.SendAsync(s_end);
        }
        if (!client.Faults[Fault.KeepsCancellationToItself])
        {
            server.Abort(ErrorCode.Cancel);
        }
    }

    private static async Task ForwardResponseAsync(Leg server, Leg client)
    {
        var (faults, isWhole) = (client.Faults, false);
        IReadOnlyList<Field>? head = null;
        await foreach (var part in server.Input.ReadAllAsync())
        {
            var isTrailers = head is not null && part.Fields is not null;
            head ??= part.Fields?[0].Value[0] is '1' ? null : part.Fields;
            var dropsTrailers = faults[Fault.DropsTrailers]
                || (faults[Fault.ForwardsOnlyAnnouncedTrailers]
                    && HttpMessage.Values(head ?? [], "trailer").Count == 0);
            if (part is { Fields: not null, Ends: true } && !isTrailers && faults[Fault.SplitsTrailersOnly])
            {
                await client.SendAsync(part with { Ends = false });
                await client.SendAsync(s_end);
            }
            else
            {
                await client.SendAsync(isTrailers && dropsTrailers ? s_end : part);
            }
            isWhole = part.Ends;
        }
        if (head is null && !faults[Fault.CallsFailuresRefused])
        {
            await client.SendAsync(StreamPart.Of([new Field(":status", "502")], ends: true));
        }
        else if (!isWhole && faults[Fault.EndsCutResponses])
        {
            await client.SendAsync(s_end);
        }
        client.Abort(isWhole ? ErrorCode.NoError : head is null
            && faults[Fault.CallsFailuresRefused] ? ErrorCode.RefusedStream : ErrorCode.InternalError);
    }
}
