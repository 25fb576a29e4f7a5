using System.Net.Sockets;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Http;

/// <summary>
/// Lets one connection act at a time, the oldest with input first. Tests list the requests of
/// several connections in that order, and without this it would depend on the thread pool.
/// </summary>
internal sealed class Turns
{
    private readonly Lock _lock = new();
    private readonly List<Seat> _seats = [];
    private Seat? _acting;

    public void Join(Connection connection)
    {
        lock (_lock)
        {
            _seats.Add(new Seat(connection));
        }
    }

    /// <summary>Completes when it is this connection's turn.</summary>
    public Task TakeAsync(Connection connection)
    {
        lock (_lock)
        {
            var waiting = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            _seats.Find(seat => seat.Connection == connection)!.Waiting = waiting;
            Advance();
            return waiting.Task;
        }
    }

    /// <summary>Ends the connection's turn. With <paramref name="leave"/>, it will not ask again.</summary>
    public void Pass(Connection connection, bool leave = false)
    {
        lock (_lock)
        {
            _acting = _acting?.Connection == connection ? null : _acting;
            _seats.RemoveAll(seat => leave && seat.Connection == connection);
            Advance();
        }
    }

    private void Advance()
    {
        if (_acting is not null || !_seats.Exists(seat => seat.Waiting is not null))
        {
            return;
        }

        // An older connection with input is about to ask, and calls this again when it does.
        var next = _seats.Find(seat => seat.Waiting is not null || seat.HasInput);
        if (next?.Waiting is { } waiting)
        {
            (_acting, next.Waiting) = (next, null);
            waiting.SetResult();
        }
    }

    private sealed class Seat(Connection connection)
    {
        public Connection Connection { get; } = connection;

        public TaskCompletionSource? Waiting { get; set; }

        // Under TLS, bytes on the socket need not be input.
        public bool HasInput => !Connection.IsSecure && Connection.Socket.Poll(0, SelectMode.SelectRead);
    }
}
