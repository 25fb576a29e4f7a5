using System.Diagnostics;
using System.Net.Sockets;

namespace RunTests.FaultyProxy;

/// <summary>Serves one client connection, one request at a time.</summary>
internal sealed class Session(Wire client, Balancer balancer, Switches switches)
{
    private HashSet<Fault> _faults = [];

    public void Run()
    {
        using var upstream = new Upstream(balancer);
        try
        {
            while (!client.AtEnd() && ServeOrRefuse(upstream))
            {
                When(Fault.DropsPipelinedRequests, client.DiscardBuffered);
            }
            client.Linger();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            // The client has gone.
        }
        client.Dispose();
    }

    private static Message Own(int status) => new($"HTTP/1.1 {status} From The Proxy", []) { Body = "from the proxy"u8.ToArray() };

    private static bool IsValid(string[] start) =>
        start is [var method, var target, ['H', 'T', 'T', 'P', '/', '1', '.', >= '0' and <= '9']]
        && Message.IsToken(method)
        && (target.StartsWith('/') || target.StartsWith("http://") || target == "*")
        && !target.Any(char.IsControl);

    /// <returns>Whether the connection stays open.</returns>
    private bool ServeOrRefuse(Upstream upstream)
    {
        try
        {
            return Serve(ReadRequest(), upstream);
        }
        catch (BadMessageException refusal)
        {
            client.Write($"HTTP/1.1 {refusal.Status} Refused\r\nConnection: close\r\nContent-Length: 0\r\n\r\n");
            return false;
        }
    }

    private Message ReadRequest()
    {
        var line = client.ReadLine(414) is { Length: > 0 } first ? first : client.ReadLine(414);
        _faults = switches.For(line);
        When(Fault.Crashes, () => Process.GetCurrentProcess().Kill());
        var request = new Message(line, _faults);
        if (!IsValid(request.Start))
        {
            throw new BadMessageException();
        }
        request.ReadFields(client);
        var hosts = request.Values("Host");
        if (hosts.Count > 1 || hosts.Exists(host => host.Any(" /@".Contains)) || (hosts.Count == 0 && !request.IsOld && !_faults.Contains(Fault.AcceptsMissingHost)))
        {
            throw new BadMessageException();
        }
        if (request.Members("Expect").Contains("100-continue") && !request.IsOld && !_faults.Contains(Fault.WithholdsContinue))
        {
            client.Write("HTTP/1.1 100 Continue\r\n\r\n");
        }
        request.ReadBody(client, untilClose: false);
        return request;
    }

    private bool Serve(Message request, Upstream upstream)
    {
        var (rewriter, old) = (new Rewriter(_faults), request.IsOld);
        var closes = request.AsksToClose && !_faults.Contains(Fault.IgnoresClose);
        rewriter.Request(request);
        var response = IsLastHop(request) ? Own(200) : upstream.Exchange(request, _faults, Inform) ?? Own(_faults.Contains(Fault.ReportsOutageAsSuccess) ? 200 : 502);
        if (_faults.Contains(Fault.HangsUpInPlaceOfAnswering))
        {
            return false;
        }
        var hasContent = Upstream.HasContent(request, response);
        rewriter.Response(response, hasContent);
        if (closes)
        {
            response.Fields.Add(("Connection", "close"));
        }
        Send(response, hasContent, chunked: old && _faults.Contains(Fault.ChunksForOldClients));
        if (upstream.Upgraded is { } backend)
        {
            new Thread(() => client.RelayTo(backend)) { IsBackground = true }.Start();
            backend.RelayTo(client);
            throw new EndOfStreamException();
        }
        return !closes;

        void Inform(Message interim)
        {
            rewriter.Response(interim, hasContent: false);
            client.Write(old ? "" : interim.Head);
        }
    }

    /// <summary>Counts this hop against Max-Forwards.</summary>
    private bool IsLastHop(Message request)
    {
        if (request.Start[0] is not ("OPTIONS" or "TRACE") || !uint.TryParse(request.Values("Max-Forwards").FirstOrDefault(), out var left) || _faults.Contains(Fault.IgnoresMaxForwards))
        {
            return false;
        }
        request.Set("Max-Forwards", $"{left - 1}");
        return left == 0;
    }

    private void Send(Message response, bool hasContent, bool chunked)
    {
        if (chunked)
        {
            response.Remove("Content-Length");
            response.Set("Transfer-Encoding", "chunked");
        }
        client.Write(response.Head + (chunked ? $"{response.Body.Length:x}\r\n" : ""));
        client.Write(hasContent ? response.Body : _faults.Contains(Fault.SendsContentForHead) ? "extra"u8 : []);
        client.Write(chunked ? "\r\n0\r\n\r\n" : "");
    }

    private void When(Fault fault, Action act)
    {
        if (_faults.Contains(fault))
        {
            act();
        }
    }
}
