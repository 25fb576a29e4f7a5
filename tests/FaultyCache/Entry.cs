namespace RunTests.FaultyCache;

/// <summary>A response with the request that caused it: whether it may be stored, whom it suits, and its age.</summary>
internal sealed class Entry(Message request, Message response, DateTime asked, HashSet<Fault> faults)
{
    private static readonly int[] s_heuristic = [200, 203, 204, 300, 301, 308, 404, 405, 410, 414, 501];

    private readonly DateTime _received = DateTime.UtcNow;

    public Message Response => response;

    public Directives Directives { get; } = new(response, faults);

    public bool IsStorable => SuitsStorage && !IsForbidden && (ExplicitLifetime is not null || AllowsHeuristic);

    public bool NeedsValidation => Directives.HasBare("no-cache") && !faults.Contains(Fault.IgnoresNoCache);

    public bool MayBeStale => faults.Contains(Fault.ServesStaleWhenForbidden)
        || !(NeedsValidation || Directives.Has("must-revalidate", "proxy-revalidate", "s-maxage"));

    public double Age => InitialAge + (DateTime.UtcNow - _received).TotalSeconds;

    /// <summary>Seconds until it is stale. They are negative once it is.</summary>
    public double TimeLeft => faults.Contains(Fault.NeverExpires) ? 3600 : (ExplicitLifetime ?? HeuristicLifetime) - Age;

    private double InitialAge
    {
        get
        {
            var text = response.Members("Age").FirstOrDefault();
            var given = faults.Contains(Fault.IgnoresAge) ? 0
                : faults.Contains(Fault.WrapsLargeAge) && long.TryParse(text, out var large) ? (int)large
                : Directives.ParseSeconds(text) ?? 0;
            return Math.Max(Math.Floor((_received - Date).TotalSeconds) - 1, given + (_received - asked).TotalSeconds);
        }
    }

    private DateTime Date => response.Date("Date") ?? _received;

    private bool SuitsStorage =>
        (request.Method == "GET" || faults.Contains(Fault.IgnoresMethod)
            || (request.Method == "POST" && faults.Contains(Fault.StoresPost))
            || (request.Method == "HEAD" && faults.Contains(Fault.StoresHeadAsGet)))
        && (response.Status is not (304 or 412 or 416) || faults.Contains(Fault.StoresConditionalAnswers))
        && (response.Status != 206 || faults.Contains(Fault.StoresPartAsWhole));

    private bool IsForbidden =>
        (new Directives(request, faults).Has("no-store") && !faults.Contains(Fault.IgnoresRequestDirectives))
        || (Directives.Has("must-understand") && !faults.Contains(Fault.IgnoresMustUnderstand)
            ? !s_heuristic.Contains(response.Status)
            : Directives.Has("no-store") && !faults.Contains(Fault.StoresNoStore))
        || (Directives.HasBare("private") && !faults.Contains(Fault.StoresPrivate))
        || (request["Authorization"] is not null && !faults.Contains(Fault.StoresAuthorized)
            && !Directives.Has("public", "s-maxage", "must-revalidate"));

    private bool AllowsHeuristic =>
        (s_heuristic.Contains(response.Status) && response["Set-Cookie"] is null)
        || Directives.Has("public") || faults.Contains(Fault.StoresAnyStatus);

    private double HeuristicLifetime => (Date - (response.Date("Last-Modified") ?? Date)).TotalSeconds / 10;

    private double? ExplicitLifetime =>
        (faults.Contains(Fault.PrefersExpires) ? ExpiresLifetime : null)
        ?? (faults.Contains(Fault.IgnoresSharedMaxAge) ? null : Directives.Seconds("s-maxage"))
        ?? Directives.Seconds("max-age")
        ?? ExpiresLifetime;

    private double? ExpiresLifetime =>
        response["Expires"] is null || Directives.AreTargeted ? null
        : response.Date("Expires") is { } expires ? (expires - Date).TotalSeconds
        : faults.Contains(Fault.IgnoresInvalidExpires) ? null : 0;

    public bool Suits(Message other) => faults.Contains(Fault.IgnoresVary)
        || response.Members("Vary").Take(faults.Contains(Fault.ReadsFirstVaryMember) ? 1 : 100).All(name =>
            name == "*" ? faults.Contains(Fault.IgnoresVaryStar)
            : other[name] == request[name] || (other[name] is null && faults.Contains(Fault.MatchesAbsentFields)));

    /// <summary>The response as a later client gets it.</summary>
    public Message Reuse()
    {
        var reused = response.Without("Proxy-Authenticate", "Proxy-Authentication-Info");
        reused = faults.Contains(Fault.StoresPrivateFields) ? reused
            : reused.Without([.. Directives.Names("private"), .. Directives.Names("no-cache")]);
        reused = faults.Contains(Fault.DropsFields) ? reused.Only("Date", "Content-Length") : reused;
        reused = faults.Contains(Fault.PadsContent) ? reused.WithContent($"{reused.Content} ") : reused;
        reused = faults.Contains(Fault.StoresHeadAsGet) ? reused.WithContent(reused.Content) : reused;
        reused = faults.Contains(Fault.ClaimsCoding) ? reused.With("Content-Encoding", "gzip") : reused;
        reused = faults.Contains(Fault.RewritesDate) ? reused.With("Date", $"{DateTime.UtcNow:R}") : reused;
        if (faults.Contains(Fault.TruncatesLargeContent) && reused.Content.Length > 65536)
        {
            reused = reused.WithContent(reused.Content[..65536]);
        }
        var age = faults.Contains(Fault.FreezesAge) ? InitialAge : Age;
        return reused.With("Age", faults.Contains(Fault.OmitsAge) ? null : (long)age);
    }

    /// <summary>Whether a 304, or the answer to a HEAD, speaks of this response.</summary>
    public bool IsConfirmedBy(Message answer) => faults.Contains(Fault.TakesAny304)
        || (answer["ETag"] is { } tag ? tag == response["ETag"]
            : answer["Last-Modified"] is not { } modified || modified == response["Last-Modified"]);

    public Entry UpdatedBy(Message answer, DateTime askedAgain)
    {
        var fields = faults.Contains(Fault.KeepsFieldsAfter304) ? answer.Only("Date").Fields
            : answer.Without("Content-Length", faults.Contains(Fault.KeepsAgeAfter304) ? "Age" : "").Fields;
        var kept = response.Without([faults.Contains(Fault.KeepsAgeAfter304) ? "" : "Age", .. fields.Select(one => one.Name)]);
        if (faults.Contains(Fault.TakesLengthFrom304) && int.TryParse(answer["Content-Length"], out var length))
        {
            kept = kept.WithContent(kept.Content[..Math.Min(length, kept.Content.Length)]);
        }
        return new(request, kept with { Fields = [.. kept.Fields, .. fields] }, askedAgain, faults);
    }
}
