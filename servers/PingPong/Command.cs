namespace RunTests.Servers.PingPong;

/// <summary>One line from a client. A line of a SASL exchange is all verb.</summary>
/// <param name="Tag">What an IMAP client puts before the verb; otherwise null.</param>
internal sealed record Command(string Verb, string Argument = "", string? Tag = null)
{
    /// <summary>The verb as the built-in commands are named.</summary>
    public string Name => Verb.ToUpperInvariant();

    /// <summary>The line without its tag.</summary>
    public string Text => Argument.Length == 0 ? Verb : $"{Verb} {Argument}";

    /// <summary>Splits text at its first space. The rest is empty if there is none.</summary>
    public static (string First, string Others) SplitWord(string text) =>
        text.IndexOf(' ') is >= 0 and var space ? (text[..space], text[(space + 1)..]) : (text, "");
}
