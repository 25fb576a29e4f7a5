using System.Collections.Concurrent;

namespace RunTests.FaultyProxy;

/// <summary>Turns a message that was received into the one to forward.</summary>
internal sealed class Rewriter(HashSet<Fault> faults)
{
    private const int Large = 64 * 1024;

    private static readonly string[] s_hopByHop =
    [
        "Connection", "Keep-Alive", "Proxy-Connection", "Proxy-Authorization", "TE", "Trailer", "Transfer-Encoding",
        "Upgrade",
    ];

    private static readonly ConcurrentBag<byte[]> s_kept = [];
    private static byte[]? s_shared;

    /// <summary>The faults that act on all of a request's content.</summary>
    public static Fault[] NeedWholeRequests { get; } =
    [
        Fault.TruncatesLargeRequests, Fault.MergesTrailers, Fault.DropsDeleteContent, Fault.FailoverSendsOnlyHead,
        Fault.FailoverTrimsContent, Fault.RetrySendsEmptyContent, Fault.RetryDoublesFirstPiece,
    ];

    public void Request(Message request)
    {
        var (framed, received) = (request.IsFramed, request.IsOld ? "1.0" : "1.1");
        var wasChunked = request.Values("Transfer-Encoding").Count > 0;
        var offers = faults.Contains(Fault.UpgradeNeedsLoneOption)
            ? request.Values("Connection") is ["Upgrade"]
            : request.Members("Connection").Contains("upgrade");
        var upgrade = offers && !request.IsOld ? request.Values("Upgrade").FirstOrDefault() : null;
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
            request.Frame(mayChunk: true);
        }
        SpoilFraming(request, framed, wasChunked);
    }

    public void Response(Message response, Message request, bool hasContent, bool forOldClient)
    {
        var switches = response.Start[1] == "101" && !faults.Contains(Fault.StripsUpgradeFromResponse);
        RemoveHopFields(
            response, Fault.ForwardsNamedResponseFields, switches ? response.Values("Upgrade").FirstOrDefault() : null);
        response.Start[0] = "HTTP/1.1";
        if (response.Values("Date").Count == 0)
        {
            response.Set("Date", $"{DateTime.UtcNow:R}");
        }
        SpoilResponse(response);
        if (request.Start[0] == "POST" && response.Start[1][0] == '5')
        {
            When(Fault.ReplacesErrorPageOfPost, () => response.Body = [.. "from the proxy"u8]);
        }
        if (hasContent)
        {
            response.Frame(mayChunk: !forOldClient);
            if (forOldClient)
            {
                When(Fault.ChunksForOldClients, response.Chunk);
            }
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
        When(Fault.DecodesEscapedPercent, () => start[1] = start[1].Replace("%25", "%"));
        When(Fault.DecodesQuestionMark, () => start[1] = start[1].Replace("%3F", "?"));
        When(Fault.EscapesTwice, () => start[1] = start[1].Replace("%", "%25"));
        When(Fault.AddsSlashToUpgradeTarget, () => start[1] += request.Values("Upgrade").Count > 0 ? "/" : "");
        When(Fault.DropsDeleteContent, () => request.Body = start[0] == "DELETE" ? [] : request.Body);
        When(Fault.LowersPath, () => start[1] = start[1].ToLowerInvariant());
        When(Fault.MergesSlashes, () => start[1] = start[1].Replace("//", "/"));
        When(Fault.DropsAuthorization, () => request.Remove("Authorization"));
        When(Fault.ReversesRepeatedFields, request.Fields.Reverse);
        When(Fault.OmitsVia, () => request.Remove("Via"));
        When(Fault.TruncatesLargeRequests, () => request.Body = [.. request.Body.Take(Large)]);
    }

    private void SpoilFraming(Message request, bool framed, bool wasChunked)
    {
        if (!framed && request.Start[0] is "GET" or "DELETE")
        {
            When(
                request.Start[0] == "GET" ? Fault.ChunksGetWithoutContent : Fault.ChunksDeleteWithoutContent,
                request.Chunk);
        }
        if (wasChunked && request.Start[0] == "DELETE" && faults.Contains(Fault.GivesChunkedDeleteALength))
        {
            request.Chunk();
            request.Set("Content-Length", "0");
        }
    }

    private void SpoilResponse(Message response)
    {
        When(Fault.JoinsCookies, () => response.Set("Set-Cookie", string.Join(", ", response.Values("Set-Cookie"))));
        When(
            Fault.SharesResponseBuffer,
            () => response.Body = Interlocked.Exchange(ref s_shared, response.Body) ?? response.Body);
        When(Fault.LeaksMemory, () => s_kept.Add([.. Enumerable.Repeat((byte)1, 16 * Large)]));
        When(Fault.DropsContentType, () => response.Remove("Content-Type"));
        When(Fault.HidesNotFound, () => response.Start[1] = response.Start[1].Replace("404", "200"));
        When(
            Fault.CorruptsHighBytes,
            () => response.Body = [.. response.Body.Select(value => value > 127 ? (byte)'?' : value)]);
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
