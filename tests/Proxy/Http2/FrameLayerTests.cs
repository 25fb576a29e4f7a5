using System.Buffers;
using CsCheck;
using RunTests.Format;
using RunTests.Proxy.Http2.Connections;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Hpack;
using RunTests.Proxy.Http2.Translation;
using RunTests.Proxy.Messages;
using RunTests.Tests.Support;

namespace RunTests.Tests.Proxy.Http2;

internal sealed class FrameLayerTests
{
    private static readonly Field[] s_request = [.. OutgoingMessage.Opening("POST", "http", "a", "/")];

    private static readonly Gen<Frame> s_frames = Gen.Select(
        Gen.Byte[0, 11], Gen.Byte, Gen.Int[0, 5], Gen.Byte.Array[0, 20],
        (type, flags, stream, payload) => new Frame((FrameType)type, (FrameBits)flags, stream, payload));

    private static readonly Gen<Field[]> s_fields = Gen.Select(
        Gen.OneOf(Gen.OneOfConst("cookie", ":path", "x"), ParserLaws.Bytes(0, 9)),
        Gen.OneOf(Gen.OneOfConst("/", "v"), ParserLaws.Bytes(0, 300)),
        (name, value) => new Field(name, value)).Array[0, 12];

    [Test]
    public void Frames_come_back_whole_however_the_bytes_are_cut() =>
        Gen.Select(s_frames.Array[1, 8], Gen.Int[1, 40]).ForAll(sample =>
    {
        var (parser, parsed) = (new FrameParser(), new List<Frame>());
        foreach (var piece in Bytes(sample.Item1).Chunk(sample.Item2))
        {
            for (ReadOnlySpan<byte> rest = piece; parser.Next(ref rest) is { } frame;)
            {
                parsed.Add(frame);
            }
        }
        Assert.That(Bytes(parsed), Is.EqualTo(Bytes(sample.Item1)));
    });

    [Test]
    public void A_part_of_a_frame_is_incomplete_and_not_malformed() => s_frames.ForAll(frame =>
    {
        var bytes = Bytes([frame]);
        for (var length = 0; length < bytes.Length; length++)
        {
            var parser = new FrameParser();
            ReadOnlySpan<byte> part = bytes.AsSpan(0, length);
            Assert.That((parser.Next(ref part), parser.Violation), Is.EqualTo(((Frame?)null, (Violation)null)));
        }
    });

    [Test]
    public void Any_frame_is_described_in_one_printable_line() =>
        s_frames.ForAll(frame => Assert.That(FrameText.Of(frame), Does.Match(@"^[ -~]+\z")), 1000);

    [Test]
    public void Any_frames_are_taken_in_or_end_in_a_goaway_that_names_the_fault() => s_frames.Array[1, 6].ForAll(
        frames => RequireOrderlyOutcome(Bytes([Headers(1, s_request), .. frames])), 1000);

    [Test]
    public void A_damaged_exchange_is_taken_in_or_ends_in_a_goaway() => ParserLaws
        .Damaged(Latin1.Text(Bytes([Headers(1, s_request), new(
            FrameType.Data, FrameBits.Padded, 1, new byte[] { 1, 2, 0 }), Headers(3, s_request)])))
        .ForAll(RequireOrderlyOutcome, 1000);

    [Test]
    public void Fields_come_back_in_every_style_while_the_table_fills_and_shrinks() =>
        Gen.Select(s_fields, Gen.Int[0, 15], Gen.Int[0, 5000]).Array[1, 8].ForAll(blocks =>
        {
            var (encoder, decoder) = (new FieldEncoder(), new FieldDecoder());
            foreach (var (fields, style, size) in blocks)
            {
                encoder.Limit(decoder.Allowed = size);
                var block = decoder.Decode(encoder.Encode(fields, (FieldStyle)style));
                Assert.That(block.Problem, Is.Null);
                Assert.That(block.Fields, Is.EqualTo(fields));
            }
        });

    /// <summary>The requests of RFC 7541 C.4.1 and C.4.2.</summary>
    [Test]
    public void The_encoder_gives_the_bytes_that_the_rfc_shows()
    {
        var encoder = new FieldEncoder();
        Field[] first =
            [new(":method", "GET"), new(":scheme", "http"), new(":path", "/"), new(":authority", "www.example.com")];
        Assert.That(Encode(first), Is.EqualTo("828684418cf1e3c2e5f23a6ba0ab90f4ff"));
        Assert.That(Encode([.. first, new("cache-control", "no-cache")]), Is.EqualTo("828684be5886a8eb10649cbf"));

        string Encode(Field[] fields) =>
            Convert.ToHexStringLower(encoder.Encode(fields, FieldStyle.Indexed | FieldStyle.Huffman));
    }

    [Test]
    public void A_frame_over_the_announced_size_is_refused_by_its_header() => Assert.That(
        Receive([0, 0x40, 1, 0, 0, 0, 0, 0, 1])
            .State.Violation.Text, Is.EqualTo("a frame of 16385 bytes is over the limit of 16384"));

    [Test]
    public void Endless_empty_continuations_meet_the_limit_of_a_block()
    {
        Frame[] frames = [new(FrameType.Headers, 0, 1, default), .. Enumerable.Repeat(
            new Frame(FrameType.Continuation, 0, 1, default), 120_000)];
        Assert.That(Receive(Bytes(frames))
            .State.Violation.Text, Does.EndWith("its frames are over the limit of 1 MiB"));
    }

    [Test]
    public void A_small_block_cannot_decode_to_more_than_the_limit()
    {
        var block =
            new FieldEncoder().Encode(Enumerable.Repeat(new Field("x", new('a', 4000)), 300), FieldStyle.Indexed);
        Assert.That(new FieldDecoder().Decode(block).Problem, Is.EqualTo("its fields are over the limit of 1 MiB"));
    }

    [Test]
    public void A_stream_over_the_limit_is_refused()
    {
        var streams =
            Enumerable.Range(0, ConnectionState.MostStreams + 1).Select(index => Headers((2 * index) + 1, s_request));
        Assert.That(Receive(Bytes(streams)).State.Violation, Is.EqualTo(
            new Violation(ErrorCode.RefusedStream, "stream 2001 is over the limit of 1000 at once", 2001)));
    }

    private static void RequireOrderlyOutcome(byte[] input)
    {
        var (state, sent) = Receive(input);
        Assert.That(sent.Count(frame => frame.Type == FrameType.Goaway), Is.EqualTo(state.HasEnded ? 1 : 0));
        Assert.That(sent.Select(FrameSyntax.Check), Is.All.Null);
        Assert.That(!state.HasEnded || state.Violation is not null);
    }

    private static Frame Headers(int stream, Field[] fields) =>
        new(FrameType.Headers, FrameBits.EndHeaders, stream, new FieldEncoder().Encode(fields, FieldStyle.Huffman));

    private static (ConnectionState State, List<Frame> Sent) Receive(byte[] input)
    {
        var sent = new List<Frame>();
        var state = new ConnectionState(isClient: false)
        {
            Observer = (isOurs, frame, _) =>
            sent.AddRange(isOurs ? [frame] : [])
        };
        new FrameReceiver(state, new(state), stream => stream.Listener = new IncomingMessage(null))
            .Receive([.. Frame.Preface, .. Bytes([Frame.OfSettings()]), .. input]);
        return (state, sent);
    }

    private static byte[] Bytes(IEnumerable<Frame> frames)
    {
        var output = new ArrayBufferWriter<byte>();
        frames.ToList().ForEach(frame => frame.WriteTo(output));
        return output.WrittenSpan.ToArray();
    }
}
