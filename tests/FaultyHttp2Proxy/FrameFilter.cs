using System.Buffers;
using System.Net;
using System.Net.Sockets;
using System.Text;
using RunTests.Proxy.Http2.Frames;

namespace RunTests.FaultyHttp2Proxy;

/// <summary>
/// Stands before the sound frame layer, and changes the client's frames so that the proxy misreads them.
/// </summary>
internal sealed class FrameFilter(Func<string, Faults?> faultsFor)
{
    private readonly FrameParser _parser = new() { Largest = Frame.LargestSize };
    private int _prefaceLeft = Frame.Preface.Length;
    private Faults _faults = new([]);

    public async Task ServeAsync(Socket client, EndPoint proxy)
    {
        using var inner = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        using (client)
        {
            client.NoDelay = true;
            await inner.ConnectAsync(proxy);
            await Task.WhenAll(CopyAsync(client, inner, Filter), CopyAsync(inner, client, bytes => bytes));
        }
    }

    private static async Task CopyAsync(Socket from, Socket to, Func<ReadOnlyMemory<byte>, ReadOnlyMemory<byte>> change)
    {
        var buffer = new byte[64 * 1024];
        try
        {
            while (await from.ReceiveAsync(buffer) is > 0 and var count)
            {
                await to.SendAsync(change(buffer.AsMemory(0, count)));
            }
        }
        finally
        {
            to.Shutdown(SocketShutdown.Send);
        }
    }

    private ReadOnlyMemory<byte> Filter(ReadOnlyMemory<byte> input)
    {
        // The client spells its paths out, so the number of the test can be seen without decoding.
        _faults = faultsFor(Encoding.Latin1.GetString(input.Span)) ?? _faults;
        var output = new ArrayBufferWriter<byte>();
        var preface = Math.Min(_prefaceLeft, input.Length);
        output.Write(input.Span[..preface]);
        _prefaceLeft -= preface;
        var rest = input.Span[preface..];
        while (_parser.Next(ref rest) is { } frame)
        {
            Change(frame)?.WriteTo(output);
        }
        return output.WrittenMemory;
    }

    private Frame? Change(Frame frame) => frame.Type switch
    {
        FrameType.Settings when _faults[Fault.IgnoresTableSize] => Without(frame, SettingId.HeaderTableSize),
        FrameType.Settings when _faults[Fault.IgnoresSmallerWindow] => Without(frame, SettingId.InitialWindowSize),
        FrameType.Data when _faults[Fault.LeavesPaddingOutOfWindows] =>
            frame with { Flags = frame.Flags & ~FrameBits.Padded, Payload = frame.Content },
        FrameType.Data when _faults[Fault.TakesPaddingForContent] =>
            frame with { Flags = frame.Flags & ~FrameBits.Padded },
        FrameType.Data when _faults[Fault.IgnoresDataOnStreamZero] && frame.Stream == 0 => null,
        FrameType.Ping when _faults[Fault.AnswersPingAcknowledgement] => frame with { Flags = 0 },
        FrameType.WindowUpdate when _faults[Fault.IgnoresZeroIncrement] && frame.Number == 0 => null,
        FrameType.Priority when _faults[Fault.IgnoresFramesInsideBlocks] => null,
        > FrameType.Continuation when _faults[Fault.RejectsUnknownFrames] =>
            frame with { Type = FrameType.Continuation },
        _ => frame,
    };

    private static Frame Without(Frame frame, SettingId id) =>
        Frame.OfSettings(frame.Settings().Where(setting => setting.Id != id)) with { Flags = frame.Flags };
}
