using System.Text.RegularExpressions;

namespace RunTests.FaultyCache;

/// <summary>Answers a client's conditions and range from a stored response.</summary>
internal static partial class Preconditions
{
    public static Message Apply(Message request, Message stored, HashSet<Fault> faults)
    {
        var matchesAny = faults.Contains(Fault.MatchesAnyCondition);
        if ((stored.Status != 200 && !matchesAny) || faults.Contains(Fault.IgnoresConditions))
        {
            return stored;
        }
        if (matchesAny ? (request["If-None-Match"] ?? request["If-Modified-Since"]) is not null : IsUnchanged(request, stored, faults))
        {
            var fields = faults.Contains(Fault.SendsBare304) ? stored.Only("Date") : stored.Without("Content-Length");
            return fields with { StartLine = "HTTP/1.1 304 Not Modified", Content = "" };
        }
        var applies = request["If-Range"] is not { } validator || faults.Contains(Fault.IgnoresIfRange)
            || (!validator.StartsWith("W/") && (validator == stored["ETag"] || validator == stored["Last-Modified"]));
        return applies && request.Method == "GET" && OneRange().Match(request["Range"] ?? "") is { Success: true } range
            ? Part(stored, range.Groups[1].Value, range.Groups[2].Value, faults)
            : stored;
    }

    private static bool IsUnchanged(Message request, Message stored, HashSet<Fault> faults)
    {
        var since = request.Date("If-Modified-Since");
        return request["If-None-Match"] is null || (since is not null && faults.Contains(Fault.PrefersModifiedSince))
            ? (stored.Date("Last-Modified") ?? stored.Date("Date")) <= since
            : request.Members("If-None-Match").Any(tag => tag == "*" || Opaque(tag) == Opaque(stored["ETag"]));
    }

    private static string? Opaque(string? tag) => tag?.TrimStart('W', '/');

    private static Message Part(Message stored, string from, string to, HashSet<Fault> faults)
    {
        var length = stored.Content.Length;
        var first = from == "" ? Math.Max(0, length - int.Parse(to)) : int.Parse(from);
        var last = from == "" || to == "" ? length - 1 : Math.Min(int.Parse(to), length - 1);
        if (first > last)
        {
            return Message.Own(416).With("Content-Range", $"bytes */{length}");
        }
        var start = faults.Contains(Fault.ShiftsRanges) ? Math.Max(0, first - 1) : first;
        var part = stored.WithContent(stored.Content.Substring(start, last - first + 1));
        return part.With("Content-Range", $"bytes {first}-{last}/{length}") with { StartLine = "HTTP/1.1 206 Partial Content" };
    }

    [GeneratedRegex(@"^bytes=(?!-$)(\d{0,9})-(\d{0,9})$")]
    private static partial Regex OneRange();
}
