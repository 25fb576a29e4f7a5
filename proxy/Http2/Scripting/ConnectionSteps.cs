using RunTests.Engine.Extension;
using RunTests.Proxy.Client;
using RunTests.Proxy.Http2.Connections;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Links;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Http2.Scripting;

/// <summary>
/// The steps by which the client opens its connection, picks streams, and acts on the proxy's settings.
/// </summary>
internal static class ConnectionSteps
{
    public static StepRule[] Rows { get; } =
    [
        new("preface", Side.Client, Preface),
        new("stream", Side.Client, Stream),
        new("needs setting", Side.Client, NeedsSetting),
        new("exceed streams", Side.Client, Exceed),
    ];

    private static Step[] Preface(Words words)
    {
        Setting[]? settings = words.Take("none") ? null : [.. new FrameSpec(FrameType.Settings, words, []).Settings];
        return [Step.Do<ClientPlayer>(words, Set, FrameSteps.Gathers)];

        void Set(ClientPlayer player)
        {
            var dialer = FrameSteps.LinkOf<Http2ClientLink>(player, words).Dialer;
            dialer.Preface = dialer.Endpoint is null
                ? settings
                : throw words.Error("the connection is open already", "make this its first step");
        }
    }

    private static Step[] Stream(Words words)
    {
        var id = words.Number("the number of a stream", 1, int.MaxValue);
        return [new(words, player =>
            FrameSteps.LinkOf<Http2ClientLink>(player, words).TurnToAsync(id), FrameSteps.Gathers)];
    }

    private static Step[] NeedsSetting(Words words)
    {
        var name = words.OneOf("a setting", [.. Vocabulary.Settings.Names]);
        return [new(words, RequireAsync, FrameSteps.Waits)];

        async Task RequireAsync(Player player)
        {
            var (state, id) = (await SettledAsync(player, words), (SettingId)Vocabulary.Settings.Find(name)!);
            if (!state.HasFailed && state.Peer[id] == SettingValues.Initial[id])
            {
                throw new SkipException($"the target does not announce {name}");
            }
        }
    }

    /// <summary>
    /// Opens one stream more than the proxy allows. None is ended, so none can have finished meanwhile.
    /// </summary>
    private static Step[] Exceed(Words words)
    {
        var request = new RequestLine("POST", Payload.Unescape(words.Next("the target"), words));
        return [Step.Of<ClientPlayer>(words, OpenAsync, FrameSteps.Waits) with { Request = request }];

        async Task OpenAsync(ClientPlayer player)
        {
            var limit = (await SettledAsync(player, words)).Peer[SettingId.MaxConcurrentStreams];
            if (limit >= ConnectionState.MostStreams)
            {
                throw new SkipException(
                    $"the target does not limit a connection to fewer than {ConnectionState.MostStreams} streams");
            }
            var link = (Http2ClientLink)player.Link;
            for (var count = 0; count <= limit; count++)
            {
                await BlockSteps.OpenAsync(player, request, words);
                var (endpoint, id) = (link.Current!.Endpoint, link.Current.Stream.Id);
                endpoint.Gather(() => endpoint.Sender.Send(
                    new(FrameType.Headers, FrameBits.EndHeaders, id, link.Draft.Take(
                        endpoint.Sender.Encoder, int.MaxValue))));
            }
        }
    }

    /// <summary>A proxy may spread its settings over several frames.</summary>
    private static async Task<ConnectionState> SettledAsync(Player player, Words words)
    {
        var endpoint = await FrameSteps.LinkOf<IFramedLink>(player, words).TakeOverAsync();
        await endpoint.PingAsync(player.Patience, player.Cancelled);
        return endpoint.State;
    }
}
