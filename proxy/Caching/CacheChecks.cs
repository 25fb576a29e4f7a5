using System.Globalization;
using System.Numerics;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Scripts;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Caching;

/// <summary>The checks on what a cache reused, and on how it validated that.</summary>
internal static class CacheChecks
{
    private static readonly string[] s_sources = [.. Enum.GetNames<Source>().Select(name => name.ToLowerInvariant())];

    public static CheckRule[] Rows { get; } =
    [
        // A fetch in the background is given time to end, so that it does not trouble the next test.
        new("control", "reused", line => [new(line.Words, ControlReused, Nature.Premise | Nature.OfBackendScripts)])
        {
            MostNumber = 0,
        },
        new("response", "from", line => [From(line)]),
        new("response", "repeats", line => [Repeats(line)]),
        new("response", "age", line => [Age(line)]),
        new("validation", "sent", line => [new(line.Words, ValidationSent)]) { MostNumber = 0 },
        new("validation", "header", ValidationHeader) { MostNumber = 0 },
    ];

    private static Miss? ControlReused(Observations seen) => seen.Stage.State<Control>().Outcomes switch
    {
        [] => seen.Unmade("the script played no control"),
        var outcomes => outcomes.Contains(false) ? new("it does not reuse the response of the control") : null,
    };

    private static Expectation From(CheckLine line)
    {
        var wanted = ReadSources(line.Words);
        var check = OfProvenance(
            line, (found, reply, _) => wanted.Contains(found.Source) ? null : new(found.Source switch
            {
                Source.Cache => $"{Name(line)} came from the cache",
                Source.Backend => $"{Name(line)} came from the backend",
                Source.Revalidation => $"{Name(line)} came from the cache after a validation",
                _ => $"{Name(line)} is the proxy's own {reply.Final.Status}",
            }));
        return wanted.Contains(Source.Proxy)
            ? check with { Statuses = new(values => values.Any(code => code[0] == '5')) }
            : check;
    }

    /// <summary>Reads a list such as <c>cache, backend or proxy</c>.</summary>
    private static List<Source> ReadSources(Words words) =>
    [
        .. words.Rest("the source").Replace(" or ", ",").Split(',', StringSplitOptions.TrimEntries).Select(word =>
            Array.IndexOf(s_sources, word) is >= 0 and var index
                ? (Source)index
                : throw words.Error($"\"{word}\" is not a source", $"use one of: {string.Join(", ", s_sources)}")),
    ];

    private static Expectation Repeats(CheckLine line)
    {
        var number = line.Words.Number("the number of an earlier response", 1, 100_000);
        if (!(number < line.Selector.Number))
        {
            throw line.Words.Error("a response can only repeat an earlier one", "write it as: response 2 repeats 1");
        }
        return OfProvenance(line, (found, _, seen) =>
            found.Origin is not null
                && ReferenceEquals(found.Origin, Provenance.Of(seen.Client.Replies[number - 1], seen).Origin)
                ? null
                : new($"{Name(line)} is another one than response {number}"));
    }

    private static Expectation OfProvenance(CheckLine line, Func<Provenance, Reply, Observations, Miss?> check)
    {
        return new(line.Words, seen => seen.EachReply(line.Selector, reply => Check(reply, seen)), Nature.OfResponses);

        // An error may be followed by a reset, which can cost the end of its page.
        Miss? Check(Reply reply, Observations seen) =>
            reply.Final is not ({ IsComplete: true } or { HasHead: true, Status: >= 400 })
                ? new(Sayings.Unfinished("response", reply.Final)) { IsGrave = reply.Final.HasHead }
                : Provenance.Of(reply, seen) switch
                {
                    { Damage: { } damage } => new($"{Name(line)} {damage}") { IsGrave = true, Harm = "content" },
                    var found => check(found, reply, seen),
                };
    }

    private static Expectation Age(CheckLine line)
    {
        var (least, most) = Matcher.ReadBounds(line.Words);
        return MessageChecks.Each("response", line, Check, whole: false);

        // The number itself is left out, since it differs from run to run.
        Miss? Check(HttpMessage response) => response.Header("Age") switch
        {
            [] => new($"{Name(line)} has no Age"),
            [var text] when BigInteger.TryParse(text, NumberStyles.None, null, out var age) =>
                age < least ? new($"the Age of {Name(line)} is below {least}")
                : age > most ? new($"the Age of {Name(line)} is above {most}")
                : null,
            _ => new($"the Age of {Name(line)} is not one number of seconds"),
        };
    }

    private static Miss? ValidationSent(Observations seen) =>
        Validations(seen).Count > 0 ? null : new("no conditional request reached a backend");

    private static Expectation[] ValidationHeader(CheckLine line) =>
    [
        .. MessageChecks.Rows.First(rule => rule is { Subject: "request", Part: "header" })
        .Read(line).Select(check => check with
        {
            Check = seen =>
                ValidationSent(seen) ?? check.Check(new(seen.Stage, seen.IsReverse) { Requests = Validations(seen) }),
        }),
    ];

    private static List<BackendRequest> Validations(Observations seen) =>
    [
        .. seen.Requests.Where(request =>
            request.Message.Header("If-None-Match").Count + request.Message.Header("If-Modified-Since").Count > 0),
    ];

    private static string Name(CheckLine line) => line.Selector.Number is { } number
        ? $"response {number}"
        : "a response";
}
