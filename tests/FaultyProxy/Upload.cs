using System.Net.Sockets;

namespace RunTests.FaultyProxy;

/// <summary>
/// Sends a request to a backend. Content that is still arriving is sent on while the response is read.
/// </summary>
internal sealed class Upload
{
    private readonly Thread? _thread;
    private volatile bool _isDone;

    public Upload(Message request, Wire backend, HashSet<Fault> faults)
    {
        Send(backend, wire => wire.Write(request.Head));
        Send(backend, wire => request.WritePiece(wire, request.Body));
        _isDone = request.Rest is null;
        if (_isDone)
        {
            Send(backend, request.WriteEnd);
            return;
        }
        _thread = new Thread(() => Pump(request, backend, faults)) { IsBackground = true };
        _thread.Start();
    }

    /// <summary>All of the request has been read from the client.</summary>
    public bool IsDone => _isDone;

    /// <summary>The client cut the request short, or malformed it.</summary>
    public bool HasFailed { get; private set; }

    /// <summary>The backend has begun its final response.</summary>
    public bool IsAnswered { get; set; }

    public void Wait() => _thread?.Join();

    /// <summary>A backend that takes no more may have answered, so it is the next read that tells.</summary>
    private static void Send(Wire backend, Action<Wire> write)
    {
        try
        {
            write(backend);
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // The rest is still taken from the client, so that it can get to reading its response.
        }
    }

    private void Pump(Message request, Wire backend, HashSet<Fault> faults)
    {
        try
        {
            while (request.Rest!.MoveNext())
            {
                if (IsAnswered && faults.Contains(Fault.EarlyResponseStallsUpload))
                {
                    return;
                }
                Send(backend, wire => request.WritePiece(wire, request.Rest.Current));
                _isDone = request.Written == request.Length;
            }
            _isDone = true;
            Send(backend, request.WriteEnd);
        }
        catch (Exception error) when (Wire.IsLoss(error))
        {
            HasFailed = true;
            backend.Shut(SocketShutdown.Both);
        }
    }
}
