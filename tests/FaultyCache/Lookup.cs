namespace RunTests.FaultyCache;

/// <summary>Answers one request, from the store or through the backend.</summary>
internal sealed class Lookup(Message request, Store store, Origin origin, HashSet<Fault> faults)
{
    private readonly Directives _wishes = new(faults.Contains(Fault.IgnoresRequestDirectives) ? request.Only() : request, faults);

    private string Key => KeyOf(request.Target);

    public async Task<Message> AnswerAsync()
    {
        if ((request.Method is not ("GET" or "HEAD") && !faults.Contains(Fault.IgnoresMethod)) || request["If-Match"] is not null)
        {
            return await WriteThroughAsync();
        }
        if (store.Find(Key, request) is null && !faults.Contains(Fault.NeverCollapses) && store.Fetches.TryGetValue(Key, out var other))
        {
            var shared = await other;
            if (faults.Contains(Fault.SharesCollapsedResponses))
            {
                return shared;
            }
        }
        var entry = store.Find(Key, request);
        if (entry is not null && IsUsable(entry))
        {
            return Hit(entry);
        }
        if (_wishes.Has("only-if-cached"))
        {
            return Message.Own(504);
        }
        if (entry is { TimeLeft: <= 0 } && IsWithin(entry, entry.Directives.Seconds("stale-while-revalidate")))
        {
            _ = FetchAsync(entry);
            return Hit(entry);
        }
        var fetch = store.Fetches[Key] = FetchAsync(entry);
        await fetch;
        store.Fetches.TryRemove(new(Key, fetch));
        return await fetch;
    }

    private string KeyOf(string target)
    {
        var key = (faults.Contains(Fault.IgnoresHost) ? "" : request["Host"]?.ToLowerInvariant())
            + (faults.Contains(Fault.IgnoresQuery) ? target.Split('?')[0] : target);
        key = faults.Contains(Fault.ShortensKey) ? string.Join('/', key.Split('/').Take(3)) : key;
        return faults.Contains(Fault.LowersKey) ? key.ToLowerInvariant() : key;
    }

    private bool IsUsable(Entry entry) =>
        !entry.NeedsValidation && !_wishes.Has("no-cache") && !(entry.Age > _wishes.Seconds("max-age"))
        && (request["Cache-Control"] is not null || request["Pragma"] != "no-cache" || faults.Contains(Fault.IgnoresRequestDirectives))
        && (entry.TimeLeft > (_wishes.Seconds("min-fresh") ?? 0)
            || IsWithin(entry, _wishes.HasBare("max-stale") ? long.MaxValue : _wishes.Seconds("max-stale")));

    private bool IsWithin(Entry entry, long? staleness) => entry.MayBeStale && staleness is not null
        && (-entry.TimeLeft < staleness || faults.Contains(Fault.ServesStaleWithoutLimit));

    private Message Hit(Entry entry) =>
        Report(Preconditions.Apply(request, entry.Reuse(), faults), $"hit; ttl={(long)entry.TimeLeft}");

    private Message Report(Message response, string outcome) =>
        response.Adding("Cache-Status", $"faulty-cache; {(faults.Contains(Fault.ReportsMissAsHit) ? "hit" : outcome)}");

    private async Task<Message?> AskAsync(Message outgoing)
    {
        var answer = await origin.AskAsync(faults.Contains(Fault.DropsRequestDirectives) ? outgoing.Without("Cache-Control") : outgoing);
        if (answer is null || (answer.IsCut && !faults.Contains(Fault.StoresCutResponses)))
        {
            return null;
        }
        answer = faults.Contains(Fault.StoresHopFields) ? answer.Without("Connection") : answer.EndToEnd();
        answer = faults.Contains(Fault.StoresInterimFields) ? answer with { Fields = [.. answer.Fields, .. answer.Hints] } : answer;
        answer = faults.Contains(Fault.OmitsAge) ? answer.Without("Age") : answer;
        return answer["Date"] is null ? answer.With("Date", $"{DateTime.UtcNow:R}") : answer;
    }

    private async Task<Message> WriteThroughAsync()
    {
        var asked = DateTime.UtcNow;
        if (await AskAsync(request) is not { } answer)
        {
            return Message.Own(502);
        }
        var isUnsafe = faults.Contains(Fault.InvalidatesKnownMethodsOnly)
            ? request.Method is "POST" or "PUT" or "DELETE"
            : request.Method is not ("GET" or "HEAD" or "OPTIONS" or "TRACE");
        if (isUnsafe && answer.Status < 400 && !faults.Contains(Fault.NeverInvalidates))
        {
            foreach (var target in new[] { request.Target, answer["Location"], answer["Content-Location"] }.OfType<string>())
            {
                store.Remove(KeyOf(target), entry => !faults.Contains(Fault.InvalidatesOneVariant) || entry.Suits(request));
            }
        }
        if (faults.Contains(Fault.InvalidatesEverything))
        {
            store.Clear();
        }
        Keep(new(request, answer, asked, faults));
        return Report(answer, "fwd=method");
    }

    private async Task<Message> FetchAsync(Entry? old)
    {
        var asked = DateTime.UtcNow;
        var validates = old is not null && request.Method == "GET" && !faults.Contains(Fault.NeverValidates)
            && (old.Response["ETag"] ?? old.Response["Last-Modified"]) is not null;
        var answer = await AskAsync(validates ? Conditional(old!.Response) : request);
        if (old is not null && answer is null or { Status: 500 or 502 or 503 or 504 }
            && IsWithin(old, _wishes.Seconds("stale-if-error") ?? old.Directives.Seconds("stale-if-error")
                ?? (answer is null ? long.MaxValue : null)))
        {
            return Hit(old);
        }
        if (answer is null)
        {
            return Message.Own(504);
        }
        var reason = old is null ? "miss" : old.TimeLeft > 0 && !old.NeedsValidation ? "request" : "stale";
        var outcome = $"fwd={reason}; fwd-status={answer.Status}";
        store.Remove(Key, entry => entry == old && !faults.Contains(Fault.KeepsFirstResponse));
        if (!validates || answer.Status != 304)
        {
            Keep(new(request, answer, asked, faults));
            return Report(answer, outcome);
        }
        if (!old!.IsConfirmedBy(answer))
        {
            return await FetchAsync(null);
        }
        var updated = old.UpdatedBy(
            faults.Contains(Fault.FreshensForAnHour) ? answer.With("Cache-Control", "max-age=3600") : answer, asked);
        Keep(faults.Contains(Fault.NeverFreshens) ? old : updated);
        return Report(faults.Contains(Fault.PassesOwn304) ? answer : Preconditions.Apply(request, updated.Reuse(), faults), outcome);
    }

    private Message Conditional(Message stored) =>
        (faults.Contains(Fault.ValidatesWithoutClientFields) ? request.Only("Host") : request.Without("Range", "If-Range"))
        .With("If-None-Match", faults.Contains(Fault.OmitsEntityTag) ? null
            : faults.Contains(Fault.StrengthensEntityTag) ? stored["ETag"]?.TrimStart('W', '/') : stored["ETag"])
        .With("If-Modified-Since", faults.Contains(Fault.OmitsModifiedSince) ? null : stored["Last-Modified"]);

    private void Keep(Entry entry)
    {
        if (!entry.IsStorable || faults.Contains(Fault.NeverStores)
            || (faults.Contains(Fault.KeepsFirstResponse) && store.Find(Key, request) is not null))
        {
            return;
        }
        if (faults.Contains(Fault.HoldsOneResource))
        {
            store.Clear();
        }
        if (faults.Contains(Fault.StoresLate))
        {
            _ = Task.Delay(50).ContinueWith(_ => store.Add(Key, entry), TaskScheduler.Default);
        }
        else
        {
            store.Add(Key, entry);
        }
    }
}
