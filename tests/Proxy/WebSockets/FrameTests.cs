using RunTests.Proxy.WebSockets;

namespace RunTests.Tests.Proxy.WebSockets;

/// <summary>WebSocket frames, against the examples of RFC 6455 5.7.</summary>
internal sealed class FrameTests
{
    [TestCase(5, "8205")]
    [TestCase(256, "827E0100")]
    [TestCase(65536, "827F0000000000010000")]
    public void A_length_takes_the_shortest_form(int length, string head) =>
        Assert.That(
            Convert.ToHexString(
                Frame.Write(Opcode.Binary, new byte[length], isFinal: true, isMasked: false)[..^length]),
            Is.EqualTo(head));

    [Test]
    public void Any_mask_is_taken_off()
    {
        var bytes = Convert.FromHexString("818537fa213d7f9f4d5158");
        Assert.That(Frame.Read(bytes)!.Value.Payload(bytes), Is.EqualTo("Hello"u8.ToArray()));
    }

    [Test]
    public void Every_start_of_a_frame_gives_a_start_of_its_payload(
        [Values(0, 125, 126, 65535, 65536)] int length, [Values] bool isMasked)
    {
        var payload = new byte[length];
        new Random(length).NextBytes(payload);
        var bytes = Frame.Write(Opcode.Text, payload, isFinal: false, isMasked);
        var start = bytes.Length - length;
        foreach (var cut in Enumerable.Range(0, Math.Min(20, bytes.Length)).Append(bytes.Length))
        {
            var read = Frame.Read(bytes.AsSpan(0, cut));
            Assert.That(
                read, Is.EqualTo(cut < start ? null : new Frame(Opcode.Text, IsFinal: false, isMasked, start, length)));
            Assert.That(
                read?.Payload(bytes.AsSpan(0, cut)).SequenceEqual(payload.AsSpan(0, cut - start)), Is.Not.False);
        }
    }

    [Test]
    public void An_absurd_length_is_never_whole() =>
        Assert.That(
            Frame.Read(Convert.FromHexString("82FFFFFFFFFFFFFFFFFF00000000"))!.Value.End, Is.GreaterThan(1 << 30));
}
