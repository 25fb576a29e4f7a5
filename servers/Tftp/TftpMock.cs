using System.Collections.Concurrent;
using System.Net;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Tftp;

/// <summary>
/// Records each TFTP request and starts its transfer. Options are recorded but never granted, so blocks are 512 bytes.
/// </summary>
internal static class TftpMock
{
    private const byte AccessViolation = 2;
    private const byte IllegalOperation = 4;

    public static async Task AnswerAsync(Datagram packet, DatagramChannel listener, Exchange exchange)
    {
        var waiting = exchange.State<WaitingClients>();
        if (packet.Bytes is not [0, (byte)TftpOpcode.Read or (byte)TftpOpcode.Write, ..]
            || waiting.ContainsKey(packet.Peer))
        {
            return;
        }
        var request = TftpRequest.Parse(packet.Bytes);
        exchange.Transcript.Append(Transcript.Server, request?.Describe() ?? $"opcode = {packet.Bytes[1]}\n");
        using var transfer = new TftpTransfer(listener, packet.Peer, exchange);
        if (request is not { HasKnownMode: true })
        {
            transfer.Refuse(IllegalOperation, "Illegal TFTP operation");
        }
        else if (DocumentNumber.OwnPart(request.FileName, exchange.Test.Number) is not { } part)
        {
            transfer.Refuse(AccessViolation, "Access violation");
        }
        else if (request.Opcode == TftpOpcode.Write)
        {
            await ReceiveAsync(transfer, request, exchange);
        }
        else
        {
            var delay = TimeSpan.FromSeconds(new ReplySettings(exchange.Test).Number("writedelay:", 1_000_000) ?? 0);
            var content = exchange.Test.Reply(DocumentNumber.SectionOf(part));
            await transfer.SendAsync(
                Latin1.Bytes(request.IsText ? NetAscii.Encode(content) : content),
                () => waiting.HoldAsync(packet.Peer, delay, exchange));
        }
    }

    private static async Task ReceiveAsync(TftpTransfer transfer, TftpRequest request, Exchange exchange)
    {
        var upload = Transcript.Upload(exchange.Test.Number);
        var heldBack = "";
        exchange.Transcript.Truncate(upload);
        await transfer.ReceiveAsync((block, isLast) =>
        {
            // A block may end between a carriage return and the byte that says what it means.
            var text = heldBack + Latin1.Text(block);
            heldBack = request.IsText && !isLast && text.EndsWith('\r') ? "\r" : "";
            exchange.Transcript.Append(upload, request.IsText ? NetAscii.Decode(text[..^heldBack.Length]) : text);
        });
    }

    /// <summary>
    /// Clients kept waiting by <c>writedelay</c>. A request from one of them is a repeat, and is not recorded again.
    /// </summary>
    private sealed class WaitingClients : ConcurrentDictionary<IPEndPoint, bool>
    {
        public async Task<bool> HoldAsync(IPEndPoint client, TimeSpan delay, Exchange exchange)
        {
            this[client] = true;
            return await exchange.DelayAsync(delay) && TryRemove(client, out _);
        }
    }
}
