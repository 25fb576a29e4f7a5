using System.Diagnostics;
using System.Net.Sockets;

namespace RunTests.FaultyProxy;

/// <summary>Serves one client connection, one request at a time.</summary>
internal sealed class Session(Wire client, Balancer balancer, Switches switches)
{
    private HashSet<Fault> _faults = [];
    private volatile bool _isRetired;

    public void Run()
    {
        using var upstream = new Upstream(balancer, () => client.HasLeft);
        try
        {
            while (AwaitsRequest() && ServeOrRefuse(upstream))
            {
                When(Fault.DropsPipelinedRequests, client.DiscardBuffered);
            }
            upstream.Release(isReusable: false);
            client.Shut(SocketShutdown.Send);
            upstream.Upload?.Wait();
            client.Linger();
        }
        catch (Exception error) when (Wire.IsLoss(error))
        {
            // The client has gone, or has been told that its response is cut short.
        }
        client.Dispose();
    }

    /// <summary>Ends the connection as soon as no exchange is under way.</summary>
    public void Retire() => _isRetired = true;

    public void Drop() => client.Shut(SocketShutdown.Both);

    private static Message Own(int status) =>
        new($"HTTP/1.1 {status} From The Proxy", []) { Body = "from the proxy"u8.ToArray() };

    private static bool IsValid(string[] start) =>
        start is [var method, var target, ['H', 'T', 'T', 'P', '/', '1', '.', >= '0' and <= '9']]
        && Message.IsToken(method)
        && (target.StartsWith('/') || target.StartsWith("http://") || target == "*")
        && !target.Any(char.IsControl);

    private bool AwaitsRequest()
    {
        client.IsUnwanted = () => _isRetired;
        var comes = !client.AtEnd();
        client.IsUnwanted = null;
        return comes;
    }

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
        var first = client.ReadLine(414);
        var line = first.Length > 0 ? first : client.ReadLine(414);
        _faults = switches.For(line);
        When(Fault.Crashes, () => Process.GetCurrentProcess().Kill());
        var request = new Message(line, _faults);
        if (!IsValid(request.Start) || (first.Length == 0 && _faults.Contains(Fault.RefusesEmptyLine)))
        {
            throw new BadMessageException();
        }
        request.ReadFields(client);
        var hosts = request.Values("Host");
        if (hosts.Count > 1 || hosts.Exists(host => host.Any(" /@".Contains))
            || (hosts.Count == 0 && !request.IsOld && !_faults.Contains(Fault.AcceptsMissingHost)))
        {
            throw new BadMessageException();
        }
        if (request.Members("Expect").Contains("100-continue") && !request.IsOld
            && !_faults.Contains(Fault.WithholdsContinue))
        {
            client.Write("HTTP/1.1 100 Continue\r\n\r\n");
        }
        request.ReadBody(client, untilClose: false, holdsAll: _faults.Overlaps(Rewriter.NeedWholeRequests));
        return request;
    }

    private bool Serve(Message request, Upstream upstream)
    {
        var (rewriter, old) = (new Rewriter(_faults), request.IsOld);
        var closes = request.AsksToClose && !_faults.Contains(Fault.IgnoresClose);
        rewriter.Request(request);
        var response = OwnAnswer(request)
            ?? upstream.Exchange(request, _faults, Inform)
            ?? Own(_faults.Contains(Fault.ReportsOutageAsSuccess) ? 200 : 502);
        if (upstream.Upload is { HasFailed: true })
        {
            throw new BadMessageException();
        }
        if (_faults.Contains(Fault.HangsUpInPlaceOfAnswering))
        {
            return false;
        }
        var (hasContent, isUpgrade) = (Upstream.HasContent(request, response), response.Start[1] == "101");
        if (!isUpgrade && request.Values("Upgrade").Count > 0 && _faults.Contains(Fault.HangsOnDeclinedUpgrade))
        {
            return true;
        }
        var backendCloses = response.AsksToClose || (hasContent && !response.IsFramed);
        if (backendCloses)
        {
            When(Fault.LeaksClientWhenBackendCloses, client.Leak);
        }
        var isRefusedEarly = request.Rest is not null && upstream.Upload?.IsDone != true
            && (response.Start[1][0] != '2' || upstream.Current is null);
        closes |= isRefusedEarly || _isRetired;
        rewriter.Response(response, request, hasContent, old);
        if (closes && !isUpgrade)
        {
            response.Fields.Add(("Connection", "close"));
        }
        Send(response, hasContent);
        if (isUpgrade)
        {
            upstream.Current!.IsUnwanted = null;
            new Tunnel(client, upstream.Current, _faults).Run();
            return false;
        }
        if (!closes)
        {
            upstream.Upload?.Wait();
        }
        upstream.Release(isReusable: !backendCloses && !closes);
        return !closes && upstream.Upload?.HasFailed != true && !_faults.Contains(Fault.ClosesSilently);

        void Inform(Message interim)
        {
            rewriter.Response(interim, request, hasContent: false, old);
            client.Write(old ? "" : interim.Head);
        }
    }

    private Message? OwnAnswer(Message request)
    {
        var clean = request.Start[1].Replace("%2F", "/").Replace("//", "/");
        if (clean != request.Start[1] && _faults.Contains(Fault.RedirectsToCleanPath))
        {
            var redirection = Own(301);
            redirection.Set("Location", clean);
            return redirection;
        }
        return IsLastHop(request) ? Own(200) : null;
    }

    /// <summary>Counts this hop against Max-Forwards.</summary>
    private bool IsLastHop(Message request)
    {
        if (request.Start[0] is not ("OPTIONS" or "TRACE")
            || !uint.TryParse(request.Values("Max-Forwards").FirstOrDefault(), out var left)
                || _faults.Contains(Fault.IgnoresMaxForwards))
        {
            return false;
        }
        request.Set("Max-Forwards", $"{left - 1}");
        return left == 0;
    }

    private void Send(Message response, bool hasContent)
    {
        try
        {
            client.Write(response.Head);
            response.WritePiece(
                client, hasContent ? response.Body : _faults.Contains(Fault.SendsContentForHead) ? [.. "extra"u8] : []);
            while (response.Rest?.MoveNext() == true)
            {
                response.WritePiece(client, response.Rest.Current);
            }
            response.WriteEnd(client);
        }
        catch (SocketException) when (_faults.Contains(Fault.IgnoresClientAbort))
        {
            while (response.Rest?.MoveNext() == true)
            {
                // The rest is read for nobody.
            }
            throw;
        }
        catch (Exception error) when (Wire.IsLoss(error))
        {
            // No refusal can follow a head, and only a reset shows that content without framing is not whole.
            if (!response.IsFramed)
            {
                client.Reset();
            }
            throw new IOException("the response is cut short", error);
        }
    }

    private void When(Fault fault, Action act)
    {
        if (_faults.Contains(fault))
        {
            act();
        }
    }
}
