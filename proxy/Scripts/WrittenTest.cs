using System.Text.RegularExpressions;

namespace RunTests.Proxy.Scripts;

/// <summary>A proxy test that the runner writes by itself.</summary>
/// <param name="Setup">The words after <c>target</c>.</param>
internal sealed partial record WrittenTest(
    string Name, string Setup, IReadOnlyList<string> Raw, IReadOnlyList<string> Backend, IReadOnlyList<string> Expect)
{
    /// <summary>Above the numbers of the bundled suite, so that the two can run together.</summary>
    public const int FirstNumber = 90001;

    public IReadOnlyList<string> Keywords { get; init; } = [];

    /// <summary>What the target must be able to do; null for nothing special.</summary>
    public string? Needs { get; init; }

    public IReadOnlyList<string> Lines =>
    [
        "<testcase>",
        .. Block("info", Block("keywords", ["proxy-suite", .. Keywords])),
        .. Block("reply", Block("backend", Backend.Select(Shorten))),
        "<client>",
        .. Block("server", [$"target {Setup}".TrimEnd()]),
        .. Needs is null ? [] : Block("needs", [Needs]),
        .. NameBlock,
        .. Block("raw", Raw.Select(Shorten)),
        "</client>",
        .. Block("verify", Block("expect", Expect)),
        "</testcase>",
    ];

    private string[] NameBlock => Block("name", [Name]);

    /// <summary>Writes it under the next free number, and returns the path. No file is ever replaced.</summary>
    /// <param name="once">If the folder already holds a test of this name, that one's path is returned.</param>
    public string Save(string folder, bool once)
    {
        Directory.CreateDirectory(folder);
        var named = string.Join('\n', NameBlock);
        if (once
            && Directory.EnumerateFiles(folder, "test*")
                .Order().FirstOrDefault(path => File.ReadAllText(path).Contains(named)) is { } known)
        {
            return known;
        }
        for (var number = FirstNumber; ; number++)
        {
            var path = Path.Join(folder, $"test{number}");
            if (!Path.Exists(path))
            {
                using var file = new FileStream(path, FileMode.CreateNew);
                file.Write(Format.Latin1.Bytes(string.Concat(Lines.Select(line => line + "\n"))));
                return path;
            }
        }
    }

    private static string[] Block(string name, IEnumerable<string> lines) => [$"<{name}>", .. lines, $"</{name}>"];

    private static string Shorten(string line) =>
        Run().Replace(line, run => $"%repeat[{run.Length} x {run.Value[0]}]%");

    [GeneratedRegex(@"([g-w])\1{39,}")]
    private static partial Regex Run();
}
