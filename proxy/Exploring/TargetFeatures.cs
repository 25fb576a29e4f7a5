namespace RunTests.Proxy.Exploring;

/// <summary>
/// The features of a request line: its method, and every legal character and escape of its path and query.
/// </summary>
internal static class TargetFeatures
{
    private const string Reserved = ":/?#[]@!$&'()*+,;=";
    private const string Unreserved = "abcxyzABCXYZ0189-_~";

    private static readonly (string Kind, string[] Pieces)[] s_pieces =
    [
        ("upper-case letters", ["A", "Z", "Q"]),
        ("a delimiter", [.. "!$&'()*+,;=:@".Select(letter => $"{letter}")]),
        ("unreserved marks", ["-", "_", "~", "a.b", "...", ".a"]),
        ("an escaped delimiter", [.. Reserved.Replace("/", "").Select(Escape)]),
        ("an escaped slash", ["%2F", "%2f"]),
        ("an escaped percent sign", ["%25", "%2541", "%252F"]),
        ("an escaped space", ["%20"]),
        ("an escaped letter", [.. Unreserved.Select(Escape)]),
        ("an escaped unsafe character", [.. "\"<>\\^`{|}".Select(Escape)]),
        ("an escaped control character", [.. Enumerable.Range(1, 31).Append(127).Select(value => Escape((char)value))]),
        ("escaped UTF-8", ["%C3%A9", "%c3%a9", "%E2%82%AC", "%F0%9F%98%80"]),
        ("an escaped byte above 127", [.. Enumerable.Range(128, 128).Select(value => Escape((char)value))]),
    ];

    public static (int, Func<Random, Feature>)[] Makers { get; } =
    [
        (8, random => Method(random.Pick("HEAD", "HEAD", "POST", "PUT", "PUT", "PATCH", "DELETE", "OPTIONS", "GET"))),
        (1, random => Method(random.Pick("PROPFIND", "REPORT", "QUERY", "M-SEARCH", "SHRED"), "an extension method")),
        (8, random => Pieces(random, "path", (draft, text) => draft.Path += $"/a{text}z")),
        (7, random => Pieces(random, "query", (draft, text) => AddQuery(draft, $"k={text}"))),
        (1, _ => new("an empty path segment", draft => draft.Path += "//a")),
        (1, _ => new("a slash at the end of the path", draft => draft.EndsInSlash = true)),
        (1, _ => new("an empty query", draft => draft.Query ??= "")),
        (2, random => Query(random.Pick("a", "a=", "=a", "a=1&a=2", "b=2&a=1", "a=1&&b", "a=/b?c", "a=//b/../c"))),
        (1, random => Long(random, "path", (draft, text) => draft.Path += $"/{text}")),
        (1, random => Long(random, "query", AddQuery)),
        (1, _ => new("a target in absolute form", draft => draft.IsAbsolute = true)),
    ];

    private static string Escape(char letter) => $"%{(int)letter:X2}";

    private static void AddQuery(Draft draft, string text) => draft.Query = draft.Query is null or ""
        ? text
        : $"{draft.Query}&{text}";

    private static Feature Method(string method, string? kind = null) =>
        new(kind ?? $"the method {method}", draft => draft.Method = method);

    private static Feature Query(string text) => new("a query", draft => AddQuery(draft, text))
    {
        Simpler = () => text == "a=1" ? [] : [Query("a=1")],
    };

    private static Feature Pieces(Random random, string part, Action<Draft, string> add)
    {
        var (kind, pieces) = random.Pick<(string, string[])>(s_pieces);
        return Plain(Feature.Listed(
            random.GetItems(pieces, random.Next(1, 5)), text =>
                new($"{kind} in the {part}", draft => add(draft, text))));

        // Any query at all may be the cause.
        Feature Plain(Feature feature) => part == "query"
            ? feature with { Simpler = () => feature.Simpler().Prepend(Query("a=1")) }
            : feature;
    }

    private static Feature Long(Random random, string part, Action<Draft, string> add)
    {
        var feature = Feature.Sized(
            random.Edge(512, 1024, 2048, 4096, 7800), 1, size =>
                new($"a long {part}", draft => add(draft, new string('w', size))));
        return part == "query" ? feature with { Simpler = () => feature.Simpler().Prepend(Query("a=1")) } : feature;
    }
}
