using System.Text.RegularExpressions;

namespace RunTests.Format.Dialects;

/// <summary>Tells the dialect from how files are written. Each sign sets an oldest or a newest possible release.</summary>
public static partial class DialectGuess
{
    private static readonly Version s_oldest = new(7, 0);

    private static readonly (Func<string, bool> Shows, Version Release)[] s_since =
    [
        (text => text.StartsWith("""<?xml version="1.0" encoding="US-ASCII"?>""", StringComparison.Ordinal) || text.Contains("%CR\n") || text.Contains("%SP\n") || text.Contains("%includetext "), new(8, 18)),
        (text => text.Contains("crlf=\"headers\""), new(8, 17)),
        (text => text.Contains("<limits>"), new(8, 15)),
        (text => text.Contains("%PERL") || text.Contains("<notexists>"), new(8, 11)),
        (text => text.Contains("%LOGDIR"), new(8, 1)),
    ];

    private static readonly (Func<string, bool> Shows, Version Release)[] s_until =
    [
        (text => text.Contains("log/") && !text.Contains("%LOGDIR") && LiteralLogFolder().IsMatch(text), new(8, 0)),
        (text => OldFeatureSpelling().IsMatch(text), new(8, 7)),
        (text => text.Contains("base64=\"yes\""), new(8, 12)),
        (CountsBodyWithBareFeeds, new(8, 16)),
    ];

    /// <summary>The release that a curl source tree's <c>curlver.h</c> declares.</summary>
    public static Dialect? FromVersionHeader(string header) =>
        VersionDefinition().Match(header) is { Success: true } found ? new Dialect(Version.Parse(found.Groups[1].Value)) : null;

    /// <summary>The newest dialect that fits a sample of a suite's files.</summary>
    public static Dialect ForSuite(IEnumerable<string> sample)
    {
        var (since, until) = (s_oldest, Dialect.Latest.Release);
        foreach (var text in sample)
        {
            (since, until) = (Later(since, Since(text)), Earlier(until, Until(text)));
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

    private static Version Since(string text) => Array.Find(s_since, sign => sign.Shows(text)).Release ?? s_oldest;

    private static Version Until(string text) => Array.Find(s_until, sign => sign.Shows(text)).Release ?? Dialect.Latest.Release;

    private static Version Later(Version a, Version b) => a > b ? a : b;

    private static Version Earlier(Version a, Version b) => a < b ? a : b;

    /// <summary>A <c>crlf="yes"</c> reply whose Content-Length is right only if the body keeps its bare line feeds.</summary>
    private static bool CountsBodyWithBareFeeds(string text)
    {
        if (!text.Contains("crlf=\"yes\""))
        {
            return false;
        }
        foreach (Match reply in CrlfReply().Matches(text))
        {
            var parts = reply.Groups[1].Value.Split("\n\n", 2);
            if (parts is [var head, { Length: > 0 } body] && $"{head}\n".Contains($"\nContent-Length: {body.Length}\n", StringComparison.OrdinalIgnoreCase))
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

    [GeneratedRegex(@"<features>\n(?:[^<\n]*\n)*?!?(?:debug|idn|ipv6|large_file|unix-sockets)\n")]
    private static partial Regex OldFeatureSpelling();

    [GeneratedRegex("""<data[0-9]* [^>\n]{0,99}crlf="yes"[^>\n]{0,99}>\n(.*?)(?:</data|\z)""", RegexOptions.Singleline)]
    private static partial Regex CrlfReply();
}
