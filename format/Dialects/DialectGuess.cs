using System.Text.RegularExpressions;

namespace RunTests.Format.Dialects;

/// <summary>
/// Tells the dialect from how files are written. Each sign sets an oldest or a newest possible release.
/// </summary>
public static partial class DialectGuess
{
    private const int Sampled = 48;

    /// <summary>A suite of this many files may be one of curl's own, copied out of its source tree.</summary>
    private const int LargeSuite = 1000;

    private const int MostRead = 2500;

    private static readonly Version s_oldest = new(7, 0);

    private static readonly (Func<string, bool> Shows, Version Release)[] s_since =
    [
        (text => text.StartsWith("""<?xml version="1.0" encoding="US-ASCII"?>""", StringComparison.Ordinal)
            || text.Contains("%CR\n") || text.Contains("%SP\n") || text.Contains("%includetext "), new(8, 18)),
        (text => text.Contains("crlf=\"headers\""), new(8, 17)),
        (text => text.Contains("%LIBTESTS"), new(8, 16)),
        (text => text.Contains("<limits>"), new(8, 15)),
        (text => text.Contains("%PERL") || text.Contains("<notexists>"), new(8, 11)),
        (text => text.Contains("option=\"no-q"), new(8, 8)),
        (text => text.Contains("%LOGDIR"), new(8, 1)),
    ];

    private static readonly (Func<string, bool> Shows, Version Release)[] s_until =
    [
        (text => text.Contains("log/") && !text.Contains("%LOGDIR") && LiteralLogFolder().IsMatch(text), new(8, 0)),
        (text => OldFeatureSpelling().IsMatch(text), new(8, 7)),
        (CountsBodyWithBareFeeds, new(8, 16)),
    ];

    /// <summary>
    /// Words that curl's suite has since dropped. They are too rare for a sample, and say too little of a single file.
    /// </summary>
    private static readonly (Func<string, bool> Shows, Version Release)[] s_largeSuiteUntil =
    [
        (text => text.Contains("<datacheck mode=\"text\">\ntotal 20\n"), new(8, 9, 0)),
        (text => text.Contains("\nCURL_GETHOSTNAME="), new(8, 9, 1)),
        (text => text.Contains("\n!hyper\n"), new(8, 11)),
        (text => text.Contains("\n!rustls\n"), new(8, 12)),
        (text => text.Contains("\n!bearssl\n"), new(8, 14)),
        (text => text.Contains("\nCURL_FORCEHOST="), new(8, 15)),
        (text => text.Contains("%spc%"), new(8, 17)),
    ];

    /// <summary>The release that a curl source tree's <c>curlver.h</c> declares.</summary>
    public static Dialect? FromVersionHeader(string header) =>
        VersionDefinition().Match(header) is { Success: true } found
            ? new Dialect(Version.Parse(found.Groups[1].Value))
            : null;

    /// <summary>The newest dialect that fits a suite's files.</summary>
    /// <param name="read">Gives the texts of at most so many files, spread over the suite.</param>
    public static Dialect ForSuite(int files, Func<int, IEnumerable<string>> read)
    {
        var sample = read(Sampled).ToList();
        if (files >= LargeSuite && sample.Exists(LeavesOutItsTool))
        {
            return Dialect.Latest;
        }
        var (since, until) = Bounds(sample, Until);
        var settled = since == s_since[0].Release || until == s_until[0].Release;
        if (files >= LargeSuite && !settled)
        {
            (since, until) = Bounds(
                read(MostRead),
                text => Earlier(Until(text), FirstShown(s_largeSuiteUntil, text) ?? Dialect.Latest.Release));

            // The sample showed no sign of the newest kind, so the few files that have one speak only for themselves.
            since = Earlier(since, s_since[1].Release);
        }
        return new Dialect(Later(since, until));
    }

    /// <summary>The suite's dialect, unless the file itself shows that it was written for another.</summary>
    public static Dialect ForFile(string text, Dialect suite)
    {
        var since = Since(text);
        var until = Until(text);
        var release = Later(since, since <= until ? Earlier(suite.Release, until) : suite.Release);
        return release == suite.Release ? suite : new Dialect(release);
    }

    private static (Version Since, Version Until) Bounds(IEnumerable<string> texts, Func<string, Version> until) =>
        texts.Aggregate(
            (Since: s_oldest, Until: Dialect.Unmarked.Release),
            (bounds, text) => (Later(bounds.Since, Since(text)), Earlier(bounds.Until, until(text))));

    private static bool LeavesOutItsTool(string text) => text.Contains("\nlibtest\n") && !text.Contains("<tool>");

    private static Version Since(string text) => FirstShown(s_since, text) ?? s_oldest;

    private static Version Until(string text) => FirstShown(s_until, text) ?? Dialect.Latest.Release;

    private static Version? FirstShown((Func<string, bool> Shows, Version Release)[] signs, string text) =>
        Array.Find(signs, sign => sign.Shows(text)).Release;

    private static Version Later(Version a, Version b) => a > b ? a : b;

    private static Version Earlier(Version a, Version b) => a < b ? a : b;

    /// <summary>
    /// A <c>crlf="yes"</c> reply whose Content-Length is right only if the body keeps its bare line feeds.
    /// </summary>
    private static bool CountsBodyWithBareFeeds(string text)
    {
        if (!text.Contains("crlf=\"yes\""))
        {
            return false;
        }
        foreach (Match reply in CrlfReply().Matches(text))
        {
            var parts = reply.Groups[1].Value.Split("\n\n", 2);
            if (parts is [var head, { Length: > 0 } body]
                && $"{head}\n".Contains($"\nContent-Length: {body.Length}\n", StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }
        return false;
    }

    [GeneratedRegex("""#define LIBCURL_VERSION "([0-9]{1,4}(?:\.[0-9]{1,4}){1,2})""")]
    private static partial Regex VersionDefinition();

    [GeneratedRegex("""(?:[ "'@=\n]|PWD/)log/""")]
    private static partial Regex LiteralLogFolder();

    [GeneratedRegex(@"<features>\n(?:[^<\n]*\n)*?!?(?:idn|ipv6|large_file|unix-sockets)\n")]
    private static partial Regex OldFeatureSpelling();

    [GeneratedRegex("""<data[0-9]* [^>\n]{0,99}crlf="yes"[^>\n]{0,99}>\n(.*?)(?:</data|\z)""", RegexOptions.Singleline)]
    private static partial Regex CrlfReply();
}
