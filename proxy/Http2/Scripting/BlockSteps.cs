using RunTests.Proxy.Client;
using RunTests.Proxy.Http2.Hpack;
using RunTests.Proxy.Http2.Links;
using RunTests.Proxy.Http2.Translation;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Http2.Scripting;

/// <summary>The steps that put a field block together, for the frames that follow to carry.</summary>
internal static class BlockSteps
{
    private static readonly Dictionary<string, FieldStyle> s_styles = new()
    {
        ["plain"] = FieldStyle.Plain,
        ["indexed"] = FieldStyle.Indexed,
        ["never-indexed"] = FieldStyle.NeverIndexed,
        ["huffman"] = FieldStyle.Huffman,
        ["new-name"] = FieldStyle.NewName,
    };

    public static StepRule[] Rows { get; } =
    [
        new("fields", Side.Client, words => [Request(words)]),
        new("fields", Side.Backend, words => [Add(words, new(":status", words.Next("the status")))]),
        new("field", Side.Both, words => [Add(words, ReadField(words))]),
        new("omit", Side.Both, Omit),
        new("block", Side.Both, Block),
        new("table-size", Side.Both, TableSize),
        new("encode", Side.Both, Encode),
    ];

    /// <summary>Opens a stream, and starts its block with the pseudo-fields of a request.</summary>
    public static async Task OpenAsync(ClientPlayer player, RequestLine request, Words words)
    {
        var link = FrameSteps.LinkOf<Http2ClientLink>(player, words);
        await link.BeginFramesAsync(request.Method);
        var (target, host) = player.Route.Aim(request);
        OutgoingMessage.Opening(request.Method, player.Route.Scheme, host, target)
            .ForEach(field => link.Draft.Add(field, link.Current!.Endpoint.Sender.Style));
    }

    private static Step Request(Words words)
    {
        var request = new RequestLine(words.Next("the method"), Payload.Unescape(words.Next("the target"), words));
        return Step.Of<ClientPlayer>(words, player =>
            OpenAsync(player, request, words), FrameSteps.Gathers) with
        { Request = request };
    }

    private static Field ReadField(Words words) => new(
        Payload.Unescape(words.Next("the name of the field"), words),
        words.AtEnd ? "" : Payload.Unescape(words.Rest("the value"), words));

    private static Step Add(Words words, Field field) =>
        FrameSteps.Change(words, (link, endpoint) => link.Draft.Add(field, endpoint.Sender.Style));

    private static Step[] Omit(Words words)
    {
        var name = words.Next("the name of the field");
        return [FrameSteps.Change(words, (link, _) => Require(link.Draft.Omit(name)))];

        void Require(bool wasThere)
        {
            if (!wasThere)
            {
                throw words.Error($"the block has no field {name}", "put this step after the one that adds it");
            }
        }
    }

    private static Step[] Block(Words words)
    {
        var data = Payload.Read(words);
        return [FrameSteps.Change(words, (link, _) => link.Draft.AddBytes(data.Bytes))];
    }

    private static Step[] TableSize(Words words)
    {
        var size = words.Number("a size", 0, int.MaxValue);
        return [FrameSteps.Change(words, (link, _) => link.Draft.AddTableSize(size))];
    }

    private static Step[] Encode(Words words)
    {
        var style = FieldStyle.Plain;
        do
        {
            style |= s_styles[words.OneOf("a way to encode fields", s_styles.Keys)];
        }
        while (!words.AtEnd);
        return [FrameSteps.Change(words, (_, endpoint) => endpoint.Sender.Style = style)];
    }
}
