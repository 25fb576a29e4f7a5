using System.Net;
using System.Net.Sockets;

namespace RunTests.FaultyProxy;

/// <summary>One client's connections to the backends.</summary>
/// <param name="clientHasLeft">Asked now and then while a backend is silent.</param>
internal sealed class Upstream(Balancer balancer, Func<bool> clientHasLeft) : IDisposable
{
    private readonly Dictionary<IPEndPoint, Wire> _idle = [];
    private IPEndPoint? _backend;

    /// <summary>The connection of the exchange that is under way.</summary>
    public Wire? Current { get; private set; }

    public Upload? Upload { get; private set; }

    public static bool HasContent(Message request, Message response) =>
        request.Start[0] != "HEAD" && response.Start[1] is not (['1', ..] or "204" or "304");

    /// <summary>The final response, whose content may still be arriving; null if no backend gave a valid one.</summary>
    public Message? Exchange(Message request, HashSet<Fault> faults, Action<Message> onInterim)
    {
        Upload = null;
        var spoiler = new Resender(request, faults);
        foreach (var backend in balancer.Next(faults))
        {
            var isReused = Reuse(backend, faults);
            while (isReused || Connect(backend, faults))
            {
                if (Attempt(request, faults, onInterim, out var wasSilent) is { } response)
                {
                    return response;
                }
                if (faults.Contains(Fault.RetriesPost) && request.Rest is null)
                {
                    break;
                }
                if (!isReused || !wasSilent || !request.MayBeRepeated || faults.Contains(Fault.UsesClosedConnections))
                {
                    return null;
                }
                isReused = false;
                spoiler.Retry();
            }
            spoiler.FailOver();
        }
        return null;
    }

    /// <summary>Ends the exchange, and keeps its connection if that can carry another.</summary>
    public void Release(bool isReusable)
    {
        if (isReusable && Current is not null)
        {
            _idle[_backend!] = Current;
        }
        else
        {
            Current?.Dispose();
        }
        Current = null;
    }

    public void Dispose()
    {
        Release(isReusable: false);
        _idle.Values.ToList().ForEach(wire => wire.Dispose());
    }

    private Message? Attempt(Message request, HashSet<Fault> faults, Action<Message> onInterim, out bool wasSilent)
    {
        var wire = Current!;
        var upload = Upload = new Upload(request, wire, faults);
        wasSilent = true;
        try
        {
            wire.IsUnwanted = () => upload.IsDone && !faults.Contains(Fault.IgnoresClientAbort) && clientHasLeft();
            wasSilent = wire.AtEnd();
            return Receive(wire, request, faults, onInterim);
        }
        catch (Exception error) when (Wire.IsLoss(error))
        {
            wasSilent &= !clientHasLeft();
            Release(isReusable: false);
            return null;
        }
    }

    private Message Receive(Wire wire, Message request, HashSet<Fault> faults, Action<Message> onInterim)
    {
        while (true)
        {
            var response = new Message(wire.ReadLine(), faults);
            if (response.Start is not ["HTTP/1.0" or "HTTP/1.1", { Length: 3 } status, var reason]
                || !status.All(char.IsAsciiDigit)
                || reason.Contains('\r')
                || (status == "101" && request.Values("Upgrade").Count == 0)
                || (status[0] == '4' && !Upload!.IsDone && faults.Contains(Fault.EarlyRefusalBecomesGatewayError)))
            {
                throw new BadMessageException();
            }
            response.ReadFields(wire);
            Upload!.IsAnswered = status[0] != '1';
            if (HasContent(request, response) || (status == "101" && faults.Contains(Fault.WaitsForContentOfUpgrade)))
            {
                response.ReadBody(
                    wire, untilClose: true, holdsAll: status == "101" || Holds(request, response, faults));
            }
            if (status[0] != '1' || status == "101" || faults.Contains(Fault.TakesInterimForFinal))
            {
                return response;
            }
            onInterim(response);
        }
    }

    private static bool Holds(Message request, Message response, HashSet<Fault> faults) =>
        faults.Overlaps(
            [Fault.BuffersResponses, Fault.TruncatesLargeResponses, Fault.CorruptsHighBytes, Fault.ChunksForOldClients])
        || (faults.Contains(Fault.BuffersEventsWithCharset)
            && response.Values("Content-Type") is not ["text/event-stream"])
        || (faults.Contains(Fault.BuffersWhenGzipIsAccepted) && request.Members("Accept-Encoding").Contains("gzip"));

    private bool Reuse(IPEndPoint backend, HashSet<Fault> faults)
    {
        _backend = backend;
        Current = _idle.Remove(backend, out var idle) ? idle : null;
        if (Current is { IsQuiet: false } && !faults.Contains(Fault.UsesClosedConnections))
        {
            Release(isReusable: false);
        }
        return Current is not null;
    }

    private bool Connect(IPEndPoint backend, HashSet<Fault> faults)
    {
        var socket = new Socket(backend.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Connect(backend);
        }
        catch (SocketException)
        {
            socket.Dispose();
            return false;
        }
        Current = new Wire(socket);
        if (faults.Contains(Fault.LeaksBackendConnections))
        {
            Current.Leak();
        }
        return true;
    }
}
