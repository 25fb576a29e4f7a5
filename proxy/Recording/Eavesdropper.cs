using RunTests.Proxy.Messages;

namespace RunTests.Proxy.Recording;

internal sealed record RecordedExchange(HttpMessage Request, Reply Reply);

/// <summary>Follows the HTTP/1 messages of one connection, and pairs each response with its request.</summary>
/// <param name="giveUp">Is told why the rest of the connection is not followed.</param>
internal sealed class Eavesdropper(Action<RecordedExchange> found, Action<string> giveUp)
{
    private readonly Lock _lock = new();
    private readonly Queue<HttpMessage> _unanswered = new();
    private readonly Queue<RecordedExchange> _answered = new();
    private MessageReader? _request;
    private MessageReader? _response;
    private List<HttpMessage> _interim = [];
    private bool _isLost;

    public void FromClient(ReadOnlyMemory<byte> bytes)
    {
        lock (_lock)
        {
            while (!bytes.IsEmpty && !_isLost)
            {
                if (_request is null or { IsDone: true })
                {
                    _unanswered.Enqueue((_request = MessageReader.ForRequest()).Message);
                }
                bytes = bytes[_request.Feed(bytes.Span)..];
                Lose(_request.Message.Problem is { } problem ? $"a request is not valid HTTP/1: {problem}" : null);
                Deliver();
            }
        }
    }

    /// <param name="bytes">None when the server has closed.</param>
    public void FromServer(ReadOnlyMemory<byte> bytes)
    {
        lock (_lock)
        {
            if (bytes.IsEmpty && !_isLost && _response is not null)
            {
                _response.EndInput(orderly: true);
                Conclude(_response.Message);
            }
            while (!bytes.IsEmpty
                && !Lose(_unanswered.Count == 0 ? "the server sent something that no request asked for" : null))
            {
                _response ??= MessageReader.ForResponse(_unanswered.Peek().Method);
                bytes = bytes[_response.Feed(bytes.Span)..];
                if (_response.IsDone)
                {
                    Conclude(_response.Message);
                }
            }
        }
    }

    public void End()
    {
        lock (_lock)
        {
            Lose(_unanswered.Count + _answered.Count > 0 ? "the connection ended in the middle of an exchange" : null);
        }
    }

    private void Conclude(HttpMessage response)
    {
        _response = null;
        if (Lose(
            response.IsComplete ? null : $"a response is not valid HTTP/1: {response.Problem ?? "it is cut short"}"))
        {
            return;
        }
        if (response.IsInterim)
        {
            _interim.Add(response);
            Lose(_interim.Count > Reply.MostInterim ? "a response has too many interim ones before it" : null);
            return;
        }
        var request = _unanswered.Dequeue();
        if (!Lose(response.Status == 101 || request.Method == "CONNECT" ? "a connection became a tunnel" : null))
        {
            _answered.Enqueue(new(request, new(_interim, response)));
            _interim = [];
            Deliver();
        }
    }

    /// <summary>A server may answer before the request has ended.</summary>
    private void Deliver()
    {
        while (_answered.TryPeek(out var next) && next.Request.IsComplete)
        {
            found(_answered.Dequeue());
        }
    }

    private bool Lose(string? reason)
    {
        if (reason is not null && !_isLost)
        {
            _isLost = true;
            giveUp(reason);
        }
        return _isLost;
    }
}
