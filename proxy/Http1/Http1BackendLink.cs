using System.Buffers;
using RunTests.Proxy.Backends;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Sockets;
using RunTests.Proxy.Traffic;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Http1;

/// <summary>One request at a backend, and its response, in HTTP/1.</summary>
internal sealed class Http1BackendLink(BackendLine line) : BackendLink
{
    private const int LargestUnchecked = 256 * 1024;

    private readonly MessageReader _reader = MessageReader.ForRequest();
    private readonly Outbox _outbox = new();
    private ArrayBufferWriter<byte>? _raw = new();
    private int _mostKept = int.MaxValue;
    private Stage? _stage;

    public override HttpMessage Request => _reader.Message;

    /// <summary>The backend has closed its sending side.</summary>
    public bool HasClosed { get; set; }

    private CancellationToken Ended => _stage?.Ended ?? CancellationToken.None;

    public Task ReadHeadAsync() => ReadAsync(request => request.HasHead, CancellationToken.None);

    public override void Begin(Assignment? test)
    {
        _stage = test?.Stage;
        line.Tap.Attach(_stage);
        line.Socket.Cut = _stage?.BackendCut;

        // Unless a check reads the transcript, it is only for people, and the start of a large request will do.
        _mostKept = _stage?.Exchange?.Test.Find("verify", "protocol") is null ? LargestUnchecked : int.MaxValue;
    }

    public override async Task ReceiveAsync()
    {
        await using (Ended.Register(CutIfUnfinished))
        {
            await ReadAsync(_ => false, CancellationToken.None);
        }
        if (Interlocked.Exchange(ref _raw, null) is { } raw)
        {
            _stage?.Exchange?.Transcript.Append(Transcript.Server, raw.WrittenSpan);
        }
    }

    public override void Write(byte[] bytes) => _outbox.Add(bytes);

    public override Task<bool> FlushAsync(bool trickle) =>
        Outbox.SendAsync(line.Socket, _outbox.Take(), trickle, Timeout.InfiniteTimeSpan, Ended);

    public override Task<bool> ReadPartAsync(Func<HttpMessage, bool> enough) => ReadAsync(enough, Ended);

    public override Task<(byte[] Bytes, bool Stalled)> ReadBytesAsync(Measure measure) =>
        line.Socket.ReadBytesAsync(measure, Timeout.InfiniteTimeSpan, Ended);

    public override Task HoldAsync()
    {
        line.Socket.Hold();
        return Task.CompletedTask;
    }

    public override Task HalfCloseAsync()
    {
        HasClosed = true;
        return line.Socket.CloseSendAsync();
    }

    public override Task CloseAsync() => HalfCloseAsync();

    public override Task ResetAsync()
    {
        line.Socket.Reset();
        return Task.CompletedTask;
    }

    public override Task DisconnectAsync()
    {
        line.Socket.Note("closed the connection");
        line.Socket.Dispose();
        return Task.CompletedTask;
    }

    public override Task<Ending> WaitEndAsync(TimeSpan longest) => line.Socket.WaitEndAsync(longest, Ended);

    private Task<bool> ReadAsync(Func<HttpMessage, bool> enough, CancellationToken cancelled) =>
        line.Socket.ReadAsync(_reader, enough, Timeout.InfiniteTimeSpan, cancelled, Keep);

    private void Keep(ReadOnlySpan<byte> bytes) =>
        _raw?.Write(bytes[..Math.Clamp(_mostKept - _raw.WrittenCount, 0, bytes.Length)]);

    private void CutIfUnfinished()
    {
        if (!Request.IsComplete)
        {
            line.Socket.Dispose();
        }
    }
}
