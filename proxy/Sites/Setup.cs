namespace RunTests.Proxy.Sites;

/// <summary>
/// One way of running a target: the words after <c>target</c> in <c>&lt;server&gt;</c>, in any order.
/// </summary>
internal sealed record Setup
{
    public Setup(IEnumerable<string> words) => Name = string.Join(' ', words.Distinct().Order(StringComparer.Ordinal));

    public static Setup Plain { get; } = new([]);

    public string Name { get; }

    public string[] Words => Name.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The identity of the one backend that speaks HTTP/2 for it; null if it uses the numbered ones.</summary>
    public string? Http2Backend => Has("h2") ? "h2" : Has("h2c") ? "h2c" : null;

    public bool UsesTls => Has("tls") || Has("h2");

    public bool Has(string word) => Words.Contains(word);
}
