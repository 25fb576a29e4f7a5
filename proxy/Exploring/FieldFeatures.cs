namespace RunTests.Proxy.Exploring;

/// <summary>The features of header sections: names, values, order, repeats and case.</summary>
internal static class FieldFeatures
{
    private static readonly (string Name, string Value)[] s_ofRequests =
    [
        ("Accept", "text/html;q=0.9, */*;q=0.1"), ("Accept-Language", "da, en-GB;q=0.8"),
        ("Authorization", "Bearer not-a-secret"),
        ("Cache-Control", "no-cache"), ("Content-Type", "application/json; charset=utf-8"), ("Cookie", "a=1; b=\"2\""),
        ("Idempotency-Key", "\"k-1\""), ("Origin", "https://app.example"), ("Prefer", "return=minimal"),
        ("Referer", "https://app.example/a?b"), ("User-Agent", "agent/1.0 (a comment)"),
        ("Via", "1.0 first, 1.1 second, 1.0 third"),
    ];

    private static readonly (string Name, string Value)[] s_ofResponses =
    [
        ("Access-Control-Allow-Origin", "*"), ("Allow", "GET, HEAD"), ("Cache-Control", "private, max-age=0"),
        ("Content-Disposition", "attachment; filename=\"a;b.txt\""), ("Content-Language", "da"),
        ("Content-Type", "image/png"),
        ("Content-Type", "text/plain; charset=iso-8859-1"), ("ETag", "W/\"v1\""), ("ETag", "\"v1\""),
        ("Last-Modified", "Tue, 15 Nov 1994 12:45:26 GMT"), ("Link", "</a>; rel=next"), ("Retry-After", "120"),
        ("Set-Cookie", "id=1; Path=/; HttpOnly"), ("Vary", "Origin"), ("Via", "1.0 first, 1.1 second, 1.0 third"),
    ];

    private static readonly (string Kind, string[] Pieces)[] s_values =
    [
        ("delimiters in a value", [.. "(),/:;<=>?@[]{}".Select(letter => $"{letter}")]),
        ("marks in a value", [.. "!#$%&'*+-.^_`|~".Select(letter => $"{letter}")]),
        ("a quoted string in a value", ["\"b,c\"", "\"b\\\"c\"", "\"\"", "\"b\\\\\""]),
        ("spaces inside a value", [" ", "   "]),
        ("a tab inside a value", ["\t"]),
        ("bytes above 127 in a value", ["\xe9", "\xc3\xa9", "\xff", "\x80", "\xa0"]),
    ];

    public static (int, Func<Random, Feature>)[] Makers { get; } =
    [
        .. Of("request", draft => draft.Request, s_ofRequests),
        .. Of("response", draft => draft.Response, s_ofResponses),
        (2, _ => new("repeated Set-Cookie", draft => draft.Response.Fields.AddRange(
            [("Set-Cookie", "a=1; Expires=Wed, 09 Jun 2038 10:18:14 GMT"), ("Set-Cookie", "b=2")]))),
        (1, random => MaxForwards(random.Next(2, 70))),
    ];

    private static (int, Func<Random, Feature>)[] Of(
        string noun, Func<Draft, MessageDraft> side, (string Name, string Value)[] known)
    {
        return
        [
            (9, random => Known(random.Pick<(string, string)>(known))),
            (4, Valued),
            (1, random => Named("upper-case letters", random.Pick("X-UPPER", "x-MiXeD"))),
            (1, random => Named("an underscore", "X_Under_Score")),
            (1, random => Named("marks", $"X-a{random.Pick<char>("!#$%&'*+.^`|~")}b")),
            (1, _ => Add("a field with no value", ("X-Empty", ""))),
            (2, _ => Repeated()),
            (1, _ => OddlyRepeated("another between", ("X-Apart", "2"), ("X-Between", "1"), ("x-apart", "1"))),
            (1, _ => OddlyRepeated("equal values", ("X-Twice", "same"), ("X-Twice", "same"))),
            (2, random => Feature.Sized(
                random.Edge(512, 1024, 2048, 4096, 8192), 1, size =>
                    Add("a long field", ("X-Long", new string('w', size))))),
            (1, random => Feature.Sized(
                random.Pick(8, 20, 33, 50, 65, 101), 1, count =>
                    Add("many fields", [.. Enumerable.Range(1, count).Select(Numbered)]))),
            (1, random => Padded(random.Pick(("", ""), ("   ", ""), (" ", "  "), ("\t", "\t")))),
            (2, _ => new($"a field that Connection names in the {noun}", draft =>
            {
                side(draft).ConnectionOptions.Add("X-Hop");
                Add("", ("X-Hop", "one")).Apply(draft);
            })),
        ];

        // Most fields may stand only once, and a repeat by chance would look like a cause of its own.
        Feature Add(string kind, params (string Name, string Value)[] fields) => new($"{kind} in the {noun}", draft =>
            side(draft).Fields.AddRange(
                side(draft).Fields.Exists(other => other.Name == fields[0].Name) ? [] : fields));

        Feature Named(string kind, string name) => Add($"a field name with {kind}", (name, "v"));

        Feature Known((string Name, string Value) field) => Add(field.Name, field);

        Feature Repeated() => Add("a repeated field", ("X-List", "c"), ("X-List", "a"), ("X-List", "b"));

        Feature OddlyRepeated(string how, params (string, string)[] fields) =>
            Add($"a repeated field with {how}", fields) with { Simpler = () => [Repeated()] };

        Feature Valued(Random random)
        {
            var (kind, pieces) = random.Pick<(string, string[])>(s_values);
            var name = $"X-Value-{Array.FindIndex(s_values, values => values.Kind == kind)}";
            return Feature.Listed(random.GetItems(pieces, random.Next(1, 5)), text => Add(kind, (name, $"a{text}z")));
        }

        Feature Padded((string, string) padding) => new($"odd white space around a value in the {noun}", draft =>
        {
            side(draft).Padding = padding;
            Add("", ("X-Padded", "v")).Apply(draft);
        });
    }

    private static (string, string) Numbered(int number) => ($"X-{number}", $"{number}");

    private static Feature MaxForwards(int hops) => new("Max-Forwards with OPTIONS", draft =>
    {
        draft.Method = "OPTIONS";
        draft.Request.Fields.RemoveAll(field => field.Name == "Max-Forwards");
        draft.Request.Fields.Add(("Max-Forwards", $"{hops}"));
    });
}
