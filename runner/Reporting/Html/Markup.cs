using System.Net;
using System.Text.RegularExpressions;
using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting.Html;

/// <summary>The pieces that all our pages are made of.</summary>
internal static partial class Markup
{
    /// <summary>All text from a test or its programs goes through here.</summary>
    public static string Escape(string text) => WebUtility.HtmlEncode(SafeText.Of(text));

    public static string ClassOf(Standing standing) => standing.ToString().ToLowerInvariant();

    public static string Join<T>(IEnumerable<T> items, Func<T, string> render) => string.Concat(items.Select(render));

    public static string Head(string title) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
        <title>{Escape(title)}</title>
        <style>{HtmlAssets.Style}</style>
        """;

    /// <summary>Escapes a text, and links each <c>RFC 9110 7.6.1</c> in it. Only digits reach the address.</summary>
    public static string LinkClauses(string text) => Clause().Replace(Escape(text), clause =>
    {
        var section = clause.Groups[2].Success ? $"#section-{clause.Groups[2].Value}" : "";
        return $"""<a href="https://www.rfc-editor.org/rfc/rfc{clause.Groups[1].Value}{section}" rel="noreferrer">{clause.Value}</a>""";
    });

    /// <summary>Rows of a name and its markup. A row without any is left out.</summary>
    public static string Facts(IEnumerable<(string Name, string Html)> facts) =>
        $"<dl>{Join(facts.Where(fact => fact.Html.Length > 0), fact => $"<dt>{Escape(fact.Name)}</dt><dd>{fact.Html}</dd>")}</dl>";

    public static string Code(string text) => text.Length == 0 ? "" : $"<code>{Escape(text)}</code>";

    [GeneratedRegex(@"\bRFC ?([0-9]{3,5})\b(?:,? (?:[Ss]ection )?([0-9]+(?:\.[0-9]+)*)\b)?")]
    private static partial Regex Clause();
}
