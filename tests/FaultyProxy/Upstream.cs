using System.Net;
using System.Net.Sockets;

namespace RunTests.FaultyProxy;

/// <summary>One client's connections to the backends.</summary>
internal sealed class Upstream(Balancer balancer) : IDisposable
{
    private readonly Dictionary<IPEndPoint, Wire> _idle = [];

    /// <summary>The connection that the last 101 response came on.</summary>
    public Wire? Upgraded { get; private set; }

    public static bool HasContent(Message request, Message response) => request.Start[0] != "HEAD" && response.Start[1] is not (['1', ..] or "204" or "304");

    /// <summary>The final response; null if no backend gave a valid one.</summary>
    public Message? Exchange(Message request, HashSet<Fault> faults, Action<Message> onInterim)
    {
        foreach (var backend in balancer.Next(faults))
        {
            if (Connect(backend) is not { } wire)
            {
                continue;
            }
            try
            {
                wire.Write(request.Head);
                wire.Write(request.Body);
                var response = Receive(wire, request, faults, onInterim);
                Keep(backend, wire, request, response);
                return response;
            }
            catch (Exception error) when (error is BadMessageException or IOException or SocketException)
            {
                wire.Dispose();
                if (!faults.Contains(Fault.RetriesPost))
                {
                    return null;
                }
            }
        }
        return null;
    }

    public void Dispose()
    {
        Upgraded?.Dispose();
        _idle.Values.ToList().ForEach(wire => wire.Dispose());
    }

    private static Message Receive(Wire wire, Message request, HashSet<Fault> faults, Action<Message> onInterim)
    {
        while (true)
        {
            var response = new Message(wire.ReadLine(), faults);
            if (response.Start is not ["HTTP/1.0" or "HTTP/1.1", { Length: 3 } status, var reason]
                || !status.All(char.IsAsciiDigit)
                || reason.Contains('\r')
                || (status == "101" && request.Values("Upgrade").Count == 0))
            {
                throw new BadMessageException();
            }
            response.ReadFields(wire);
            if (HasContent(request, response))
            {
                response.ReadBody(wire, untilClose: true);
            }
            if (status[0] != '1' || status == "101" || faults.Contains(Fault.TakesInterimForFinal))
            {
                return response;
            }
            onInterim(response);
        }
    }

    private void Keep(IPEndPoint backend, Wire wire, Message request, Message response)
    {
        if (response.Start[1] == "101")
        {
            Upgraded = wire;
        }
        else if (response.AsksToClose || (HasContent(request, response) && !response.IsFramed))
        {
            wire.Dispose();
        }
        else
        {
            _idle[backend] = wire;
        }
    }

    private Wire? Connect(IPEndPoint backend)
    {
        if (_idle.Remove(backend, out var idle) && idle.IsQuiet)
        {
            return idle;
        }
        idle?.Dispose();
        var socket = new Socket(backend.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Connect(backend);
            return new Wire(socket);
        }
        catch (SocketException)
        {
            socket.Dispose();
            return null;
        }
    }
}
