using RunTests.Proxy.Client;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Links;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Scripts;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Http2.Scripting;

/// <summary>The steps by which either side sends frames and governs its windows.</summary>
internal static class FrameSteps
{
    /// <summary>What a script does to a connection at a backend, other tests on the same proxy would feel.</summary>
    public const Traits Gathers = Traits.Gathers | Traits.Solitary;

    public const Traits Waits = Traits.Solitary;

    public static StepRule[] Rows { get; } =
    [
        .. Vocabulary.Types.Names.Select(name =>
            new StepRule($"frame {name}", Side.Both, words => [Send((FrameType)Vocabulary.Types.Find(name)!, words)])),
        new("frame", Side.Both, words => [Send(FrameSpec.ReadType(words), words)]),
        new("bytes", Side.Both, Bytes),
        new("ping", Side.Both, words => [new(words, player => PingAsync(player, words), Waits)]),
        new("hold window", Side.Both, words => [Window(words, held: true)]),
        new("release window", Side.Both, words => [Window(words, held: false)]),
    ];

    public static TLink LinkOf<TLink>(Player player, Words words)
        where TLink : class => player.Link as TLink ?? throw words.Error(
        "this step needs a connection in HTTP/2",
        "after target in <server>, add http2 for the client, or h2c for the backends");

    /// <summary>A step that changes the connection, and leaves what it sends to the next write.</summary>
    public static Step Change(Words words, Action<IFramedLink, Endpoint> change) => new(
        words,
        async player =>
        {
            var link = LinkOf<IFramedLink>(player, words);
            var endpoint = await link.TakeOverAsync();
            endpoint.Gather(() => change(link, endpoint));
        },
        Gathers);

    private static Channel CurrentOf(IFramedLink link, Words words) =>
        link.Current ?? throw words.Error("this step has no stream", "put a request, fields or stream before it");

    private static Step Send(FrameType type, Words words)
    {
        var scripted = new ScriptedFrame(type, words);
        return scripted.IsPaced
            ? new(words, player => PaceAsync(scripted, player, words), Waits)
            : Change(words, (link, endpoint) =>
        {
            var current = scripted.Stream is null ? CurrentOf(link, words) : link.Current;
            var frame = scripted.Make(endpoint, link.Draft, current?.Stream.Id ?? 0, scripted.Data);
            // The peer may answer on a stream that only this frame has named.
            if (scripted.Stream is > 0 and var id && endpoint.State.IsClient && endpoint.State.Find(id) is null)
            {
                endpoint.State.Add(id);
            }
            endpoint.Sender.Send(frame);
            (link as Http2ClientLink)?.Unpin();
        });
    }

    private static async Task PaceAsync(ScriptedFrame scripted, Player player, Words words)
    {
        var link = LinkOf<IFramedLink>(player, words);
        var (endpoint, channel) = (await link.TakeOverAsync(), CurrentOf(link, words));
        for (var rest = scripted.Data.AsMemory(); !rest.IsEmpty && !channel.IsRefused;)
        {
            if (!await endpoint.WaitAsync(() =>
                channel.Room > scripted.Overhead || channel.IsRefused, player.Patience, player.Cancelled))
            {
                player.GiveUp("a flow-control window to open");
                return;
            }
            endpoint.Do(() =>
            {
                var count = (int)Math.Min(Math.Min(channel.Room, Frame.UsualSize) - scripted.Overhead, rest.Length);
                if (count > 0 && !channel.IsRefused)
                {
                    endpoint.Sender.Send(
                        scripted.Make(endpoint, link.Draft, channel.Stream.Id, rest[..count], count == rest.Length));
                    rest = rest[count..];
                }
            });
        }
    }

    private static Step[] Bytes(Words words)
    {
        var data = Payload.Read(words);
        var step = Change(words, (_, endpoint) => endpoint.Sender.SendBytes(data.Bytes));
        return [step with { Act = SendAsync }];

        async Task SendAsync(Player player)
        {
            await step.Act(player);
            var actor = player is ClientPlayer { Number: var number }
                ? (number == 1 ? "client" : $"client {number}")
                : "backend";
            player.Stage.Log(actor, WireDirection.Sent, data.Bytes);
        }
    }

    private static async Task PingAsync(Player player, Words words)
    {
        var endpoint = await LinkOf<IFramedLink>(player, words).TakeOverAsync();
        await player.Link.FlushAsync(trickle: false);
        if (!await endpoint.PingAsync(player.Patience, player.Cancelled))
        {
            player.GiveUp("the answer to a PING");
        }
    }

    private static Step Window(Words words, bool held)
    {
        var ofConnection = words.Take("connection");
        return Change(words, (link, endpoint) =>
        {
            var stream = ofConnection ? null : CurrentOf(link, words).Stream;
            (stream?.Window ?? endpoint.State.Window).IsHeld = held;
            endpoint.Sender.Replenish(stream);
        });
    }
}
