namespace RunTests.Proxy.Exploring;

/// <summary>The features of content and its framing: sizes, chunks and trailers, and where writes are split.</summary>
internal static class ContentFeatures
{
    /// <summary>
    /// Content that a careless parser could take for framing. Each is as a script writes it, with its length.
    /// </summary>
    private static readonly (string Data, int Length)[] s_lookalikes =
    [
        (@"0\r\n\r\n", 5),
        (@"\r\n\r\n", 4),
        (@"GET / HTTP/1.1\r\nHost: a\r\n\r\n", 27),
        (@"HTTP/1.1 200 OK\r\n\r\n", 19),
        (@"a\0b", 3),
    ];

    public static (int, Func<Random, Feature>)[] Makers { get; } =
        [.. Of("request", draft => draft.Request), .. Of("response", draft => draft.Response)];

    private static (int, Func<Random, Feature>)[] Of(string noun, Func<Draft, MessageDraft> side)
    {
        return
        [
            (2, _ => Content("content", "hello, world", 12)),
            (1, _ => Content("empty content", "", 0)),
            (1, random => Lookalike(random.Pick<(string, int)>(s_lookalikes))),
            (3, random => Binary(random.Pick(random.Next(1, 300), random.Edge(1024, 4096, 8192, 16384)))),
            (1, random => Binary(random.Edge(32768, 65536, 65536, 131072))),
            (4, random => Feature.Sized(
                random.Pick(1, 2, 10, 15, 16, 255, 256, 4096, 16384), 1, size =>
                    Set("chunks", message => message.ChunkSize = size))),
            (1, random => Extension(random.Pick(";a", ";a=b", ";a=\"b;c\"", ";a=1;b=2"))),
            (1, random => Size(random.Pick("X", "x4", "x8"))),
            (2, _ => Trailer()),
            (1, _ => Set("an announced trailer", message =>
            {
                message.Fields.Add(("Trailer", "X-Late"));
                message.Trailers.Add(("X-Late", "1"));
            }) with
            { Simpler = () => [Trailer()] }),
            (1, random => Spelt(random.Next(2) == 0)),
            (1, random => Split(random.NextDouble())),
        ];

        Feature Set(string kind, Action<MessageDraft> set) => new($"{kind} in the {noun}", draft => set(side(draft)));

        Feature Content(string kind, string data, int length) =>
            Set(kind, message => (message.Content, message.Length) = (data, length));

        Feature Plain() => Content("content", "hello, world", 12);

        Feature Lookalike((string Data, int Length) text) =>
            Content("content that looks like framing", text.Data, text.Length) with { Simpler = () => [Plain()] };

        Feature Binary(int size)
        {
            var feature = Feature.Sized(
                size, 1,
                length => Content(length > 1000 ? "large content" : "binary content", $"pattern({length})", length));
            return feature with { Simpler = () => feature.Simpler().Prepend(Plain()) };
        }

        Feature Chunked(Feature feature) =>
            feature with { Simpler = () => [Set("chunks", message => message.ChunkSize = 16384)] };

        Feature Trailer() => Chunked(Set("a trailer", message => message.Trailers.Add(("X-Checksum", "abc"))));

        Feature Extension(string text) => Chunked(Set("a chunk extension", message => message.ChunkExtension = text));

        Feature Size(string format) =>
            Chunked(Set("an oddly written chunk size", message => message.SizeFormat = format));

        Feature Spelt(bool upper) => Set(
            "framing fields in another case", message => message.Spelling = upper
                ? name => name.ToUpperInvariant()
                : name => name.ToLowerInvariant());

        Feature Split(double where) => Set("a split write", message => message.Split = where);
    }
}
