namespace RunTests.FaultyProxy;

/// <summary>Turns a message that was received into the one to forward.</summary>
internal sealed class Rewriter(HashSet<Fault> faults)
{
    private const int Large = 64 * 1024;

    private static readonly string[] s_hopByHop = ["Connection", "Keep-Alive", "Proxy-Connection", "Proxy-Authorization", "TE", "Trailer", "Transfer-Encoding", "Upgrade"];

    public void Request(Message request)
    {
        var (framed, received) = (request.IsFramed, request.IsOld ? "1.0" : "1.1");
        var upgrade = request.Members("Connection").Contains("upgrade") && !request.IsOld ? request.Values("Upgrade").FirstOrDefault() : null;
        var host = request.Values("Host").FirstOrDefault("localhost");
        RemoveHopFields(request, Fault.ForwardsNamedRequestFields, upgrade);
        request.Remove("Expect");
        if (request.Start[1].StartsWith("http://"))
        {
            host = request.Start[1].Split('/', '?')[2];
            request.Start[1] = "/" + request.Start[1][("http://".Length + host.Length)..].TrimStart('/');
        }
        request.Start[2] = "HTTP/1.1";
        request.Set("Host", host);
        When(Fault.OverwritesVia, () => request.Remove("Via"));
        request.Fields.AddRange([("Via", $"{received} faulty-proxy"), ("X-Forwarded-For", "127.0.0.1")]);
        SpoilRequest(request);
        if (framed)
        {
            request.Set("Content-Length", $"{request.Body.Length}");
        }
    }

    public void Response(Message response, bool hasContent)
    {
        RemoveHopFields(response, Fault.ForwardsNamedResponseFields, response.Start[1] == "101" ? response.Values("Upgrade").FirstOrDefault() : null);
        response.Start[0] = "HTTP/1.1";
        if (response.Values("Date").Count == 0)
        {
            response.Set("Date", $"{DateTime.UtcNow:R}");
        }
        SpoilResponse(response);
        if (hasContent)
        {
            response.Set("Content-Length", $"{response.Body.Length}");
        }
        else if (response.Start[1] == "204")
        {
            response.Remove("Content-Length");
        }
    }

    private void RemoveHopFields(Message message, Fault forgetful, string? upgrade)
    {
        message.Remove([.. faults.Contains(forgetful) ? [] : message.Members("Connection"), .. s_hopByHop]);
        if (upgrade is not null)
        {
            message.Fields.AddRange([("Connection", "upgrade"), ("Upgrade", upgrade)]);
        }
    }

    private void SpoilRequest(Message request)
    {
        var start = request.Start;
        When(Fault.PutBecomesPost, () => start[0] = start[0].Replace("PUT", "POST"));
        When(Fault.DropsQuery, () => start[1] = start[1].Split('?')[0]);
        When(Fault.DecodesPath, () => start[1] = start[1].Replace("%2F", "/"));
        When(Fault.LowersPath, () => start[1] = start[1].ToLowerInvariant());
        When(Fault.MergesSlashes, () => start[1] = start[1].Replace("//", "/"));
        When(Fault.DropsAuthorization, () => request.Remove("Authorization"));
        When(Fault.ReversesRepeatedFields, request.Fields.Reverse);
        When(Fault.OmitsVia, () => request.Remove("Via"));
        When(Fault.TruncatesLargeRequests, () => request.Body = [.. request.Body.Take(Large)]);
    }

    private void SpoilResponse(Message response)
    {
        When(Fault.JoinsCookies, () => response.Set("Set-Cookie", string.Join(", ", response.Values("Set-Cookie"))));
        When(Fault.DropsContentType, () => response.Remove("Content-Type"));
        When(Fault.HidesNotFound, () => response.Start[1] = response.Start[1].Replace("404", "200"));
        When(Fault.CorruptsHighBytes, () => response.Body = [.. response.Body.Select(value => value > 127 ? (byte)'?' : value)]);
        When(Fault.TruncatesLargeResponses, () => response.Body = [.. response.Body.Take(Large)]);
    }

    private void When(Fault fault, Action spoil)
    {
        if (faults.Contains(fault))
        {
            spoil();
        }
    }
}
