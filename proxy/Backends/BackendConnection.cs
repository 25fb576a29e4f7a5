using System.Buffers;
using System.Net.Sockets;
using RunTests.Format;
using RunTests.Proxy.Http1;
using RunTests.Proxy.Scripts;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Backends;

/// <summary>
/// Serves one connection from the target. While it is idle it lasts from test to test, because closing
/// it would race with the target's next use of it.
/// </summary>
internal sealed class BackendConnection : IDisposable
{
    private const int LargestUnchecked = 256 * 1024;
    private const string Refusal = "HTTP/1.1 400 Malformed Request At The Backend\r\nContent-Length: 0\r\nConnection: close\r\n\r\n";

    private readonly string _backend;
    private readonly Func<Assignment?> _current;
    private readonly RecordedSocket _socket;
    private readonly ArrayBufferWriter<byte> _raw = new();
    private volatile MessageReader _reader = MessageReader.ForRequest();
    private volatile Task _turn = Task.CompletedTask;
    private Assignment? _lastServed;

    /// <param name="current">The test that is being served; null between tests.</param>
    public BackendConnection(Socket socket, string backend, Func<Assignment?> current)
    {
        (_backend, _current) = (backend, current);
        _socket = new RecordedSocket(socket, Observe) { OnRead = Keep };
        Served = ServeAsync();
    }

    /// <summary>Completes when the connection has ended and all that came on it is recorded.</summary>
    public Task Served { get; }

    /// <summary>Called when the client has gone. Ends the connection, unless it is between requests.</summary>
    /// <returns>False if it had to be cut.</returns>
    public async Task<bool> SettleAsync()
    {
        await _turn;
        if (!_socket.HasUnread && _reader.Message.IsEmpty)
        {
            return true;
        }
        Dispose();
        await Served;
        return false;
    }

    public void Dispose() => _socket.Dispose();

    private async Task ServeAsync()
    {
        using var socket = _socket;
        for (var goesOn = true; goesOn;)
        {
            await ReadAsync(headOnly: true);
            var turn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            _turn = turn.Task;
            var test = _current();
            try
            {
                goesOn = !_reader.Message.IsEmpty && await (test?.Owns(_reader.Message) == true ? ServeTestAsync(test) : ServeOutsiderAsync());
            }
            catch (Exception error)
            {
                goesOn = false;
                if (error is not OperationCanceledException)
                {
                    test?.Exchange.ReportFault($"backend {_backend}", error);
                }
            }
            _raw.ResetWrittenCount();
            _reader = MessageReader.ForRequest();
            turn.SetResult();
        }

        // Closing with input unread would reset the connection, and could cost the target the last reply.
        _socket.CloseSend();
        await _socket.ReadBytesAsync(int.MaxValue, 0, Timeout.InfiniteTimeSpan, CancellationToken.None);
    }

    private async Task<bool> ServeOutsiderAsync()
    {
        var request = _reader.Message;
        var content = request.Method == "HEAD" ? "" : Assignment.ProbeAnswer;
        return request.IsComplete
            && await SendAsync($"HTTP/1.1 200 OK\r\nCache-Control: no-store\r\nContent-Length: {Assignment.ProbeAnswer.Length}\r\n\r\n{content}", CancellationToken.None)
            && request.KeepsAlive;
    }

    /// <returns>Whether another request may follow.</returns>
    private async Task<bool> ServeTestAsync(Assignment test)
    {
        var request = _reader.Message;
        test.Traffic.Requests.Enqueue(new BackendRequest(_backend, request, Reused: _lastServed == test));
        _lastServed = test;
        var healthy = false;
        try
        {
            var reply = test.ReplyTo(request, _backend);
            var early = request.HasHead && reply?.IsEarly == true;
            if (!early && !await ReceiveAsync(test, invite: true))
            {
                return false;
            }
            var player = new ReplyPlayer(_socket, test.Exchange, request.Method);
            await player.PlayAsync(reply?.Steps ?? [new(Verb.Send) { Data = new(() => Echo.Response(_backend, request)) }]);
            healthy = player.WasHealthy && !early;
            return (!early || await ReceiveAsync(test, invite: false)) && request.KeepsAlive;
        }
        finally
        {
            if (!healthy)
            {
                test.Traffic.Disturbed = true;
            }
        }
    }

    /// <summary>Reads the rest of the request, and says whether it came whole.</summary>
    private async Task<bool> ReceiveAsync(Assignment test, bool invite)
    {
        var (request, gone) = (_reader.Message, test.Exchange.ClientGone);
        if (invite && request is { HasHead: true, Version: not "HTTP/1.0" } && request.Lists("Expect", "100-continue"))
        {
            await SendAsync("HTTP/1.1 100 Continue\r\n\r\n", gone);
        }
        await using (gone.Register(() => CutIfUnfinished(request)))
        {
            await ReadAsync(headOnly: false);
        }
        test.Exchange.Transcript.Append(Transcript.Server, _raw.WrittenSpan);
        if (request.Problem is not null && invite)
        {
            await SendAsync(Refusal, gone);
        }
        return request.IsComplete;
    }

    private void Observe(WireDirection direction, ReadOnlySpan<byte> bytes)
    {
        var test = _current();
        test?.Exchange.Wire.Add($"backend {_backend}", direction, bytes);
        test?.Traffic.CountBytes(bytes.Length);
    }

    /// <summary>Unless a check reads the transcript, it is only for people, and the start of a large request will do.</summary>
    private void Keep(ReadOnlySpan<byte> bytes)
    {
        var isChecked = _current()?.Exchange.Test.Find("verify", "protocol") is not null;
        _raw.Write(isChecked ? bytes : bytes[..Math.Clamp(LargestUnchecked - _raw.WrittenCount, 0, bytes.Length)]);
    }

    private void CutIfUnfinished(HttpMessage request)
    {
        if (!request.IsComplete)
        {
            Dispose();
        }
    }

    private Task<bool> ReadAsync(bool headOnly) => _socket.ReadAsync(_reader, headOnly, Timeout.InfiniteTimeSpan, CancellationToken.None);

    private Task<bool> SendAsync(string text, CancellationToken cancelled) => _socket.SendAsync(Latin1.Bytes(text), Timeout.InfiniteTimeSpan, cancelled);
}
