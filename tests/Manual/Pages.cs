using System.Text.RegularExpressions;
using RunTests.Tests.Support;

namespace RunTests.Tests.Manual;

/// <summary>The README and the pages under docs.</summary>
internal static partial class Pages
{
    public static IReadOnlyList<string> Names { get; } =
    [
        "README.md",
        .. Directory.GetFiles(Path.Join(CommandLine.Repository, "docs"), "*.md", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(CommandLine.Repository, path)).Order(),
    ];

    public static string All { get; } = string.Concat(Names.Select(Read));

    public static string Read(string name) => File.ReadAllText(Path.Join(CommandLine.Repository, name));

    /// <summary>The fenced blocks of a page, or those in one language.</summary>
    public static IEnumerable<string> Blocks(string name, string language = "") =>
        Fence().Matches(Read(name)).Where(block => block.Value.StartsWith($"```{language}"))
            .Select(block => block.Groups[1].Value);

    /// <summary>The spans of code in the first column of the tables between two headings.</summary>
    public static IEnumerable<string> FirstColumn(string name, string from, string to)
    {
        var text = Read(name);
        var part = text[text.IndexOf($"# {from}\n")..text.IndexOf($"# {to}\n")];
        return FirstCell().Matches(part).SelectMany(cell => Code().Matches(cell.Groups[1].Value))
            .Select(code => code.Groups[1].Value);
    }

    [GeneratedRegex(@"^```\w*\n(.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"^\| (.*?) \|", RegexOptions.Multiline)]
    private static partial Regex FirstCell();

    [GeneratedRegex("`(.*?)`")]
    private static partial Regex Code();
}
