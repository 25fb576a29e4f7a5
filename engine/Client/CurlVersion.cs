namespace RunTests.Engine.Client;

/// <summary>The output of <c>curl --version</c>.</summary>
/// <param name="Program">The first line up to the libraries: <c>curl 8.21.0 (Linux)</c>.</param>
/// <param name="Library">The rest of that line.</param>
internal sealed record CurlVersion(string Program, string Library, string[] Protocols, string[] Features)
{
    /// <summary>As in <c>8.21.0-DEV</c>.</summary>
    public string Full => Program.Split(' ')[1];

    /// <summary>As in <c>8.21.0</c>.</summary>
    public string Number => string.Concat(Full.TakeWhile(c => char.IsAsciiDigit(c) || c == '.'));

    /// <summary>Null if the text has no line that starts with "curl ".</summary>
    public static CurlVersion? Parse(string text)
    {
        var lines = text.Split('\n', StringSplitOptions.TrimEntries);
        if (Array.Find(lines, line => line.StartsWith("curl ", StringComparison.Ordinal)) is not { } first)
        {
            return null;
        }
        var library = first.IndexOf(" libcurl", "curl ".Length, StringComparison.Ordinal) is var at and >= 0
            ? at
            : first.Length;
        return new CurlVersion(first[..library], first[library..].Trim(), Words("Protocols:"), Words("Features:"));

        string[] Words(string label) =>
            Array.Find(lines, line => line.StartsWith(label, StringComparison.OrdinalIgnoreCase))?[label.Length..]
                .Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [];
    }
}
