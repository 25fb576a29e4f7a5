using System.Buffers.Binary;
using RunTests.Format;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Http2.Scripting;

/// <summary>The step and the check for gRPC's messages, each of which follows a flag and its length.</summary>
internal static class Grpc
{
    private const int PrefixSize = 5;

    public static StepRule[] Steps { get; } = [new("message", Side.Both, words => [Message(words)])];

    public static CheckRule[] Checks { get; } =
    [
        new("request", "messages", line => [Messages("request", line)]) { TakesPath = true },
        new("response", "messages", line => [Messages("response", line)]),
    ];

    /// <summary>It is a chunk, since a call's content has no length.</summary>
    private static Step Message(Words words)
    {
        var data = words.AtEnd ? Payload.Of("") : Payload.Read(words);
        return Step.Send(words, new(() =>
        [
            .. Latin1.Bytes($"{PrefixSize + data.Bytes.Length:x}\r\n\0"), .. Frame.Word(
                (uint)data.Bytes.Length), .. data.Bytes, .. "\r\n"u8,
        ]));
    }

    private static Expectation Messages(string noun, CheckLine line)
    {
        var wanted =
            line.Words.Rest("the messages").Split(", ").Select(text => Payload.Read(text, line.Words)).ToList();
        return MessageChecks.Each(noun, line, Check, whole: true);

        Miss? Check(HttpMessage message) => Split(message.Body) switch
        {
            null => new($"the {noun} body is not a series of uncompressed gRPC messages"),
            var found when found.Count != wanted.Count =>
                new($"the {noun} has {found.Count} gRPC message{(found.Count == 1 ? "" : "s")}"),
            var found => found.Index().Where(one => !one.Item.Span.SequenceEqual(wanted[one.Index].Bytes))
                .Select(one =>
                    new Miss($"gRPC message {one.Index + 1} of the {noun} is {Miss.Quote(Latin1.Text(one.Item.Span))}"))
                .FirstOrDefault(),
        };
    }

    private static List<ReadOnlyMemory<byte>>? Split(ReadOnlyMemory<byte> content)
    {
        var messages = new List<ReadOnlyMemory<byte>>();
        while (content.Span is [0, _, _, _, _, ..] start
            && BinaryPrimitives.ReadUInt32BigEndian(start[1..]) is var length && length <= content.Length - PrefixSize)
        {
            messages.Add(content.Slice(PrefixSize, (int)length));
            content = content[(PrefixSize + (int)length)..];
        }
        return content.IsEmpty ? messages : null;
    }
}
