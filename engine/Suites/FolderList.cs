using Microsoft.Extensions.FileSystemGlobbing;
using Microsoft.Extensions.FileSystemGlobbing.Abstractions;
using RunTests.Format;

namespace RunTests.Engine.Suites;

/// <summary>A suite's <c>FOLDERS</c> file. Only the subfolders that it lists are part of the suite.</summary>
internal static class FolderList
{
    public const string FileName = "FOLDERS";
    private const string Version = "format: 1";

    /// <summary>The path of each test, in the folder itself or a listed one; null if there is no list.</summary>
    /// <exception cref="UsageException">The list is malformed, or two files have the same number.</exception>
    public static Dictionary<int, string>? Tests(string root)
    {
        if (!File.Exists(Path.Join(root, FileName)))
        {
            return null;
        }
        var tests = new Dictionary<int, string>();
        var matcher = new Matcher(StringComparison.Ordinal).AddInclude("test*");
        var paths = from folder in Folders(root)
                    from file in matcher.Execute(new DirectoryInfoWrapper(new DirectoryInfo(folder))).Files
                    select Path.Join(folder, file.Path);
        foreach (var path in paths)
        {
            if (Suite.NumberIn(Path.GetFileName(path)) is { } number && !tests.TryAdd(number, path))
            {
                throw new UsageException($"test {number} is in the suite twice: {tests[number]} and {path}");
            }
        }
        return tests;
    }

    /// <summary>The suite's own folder, and those that it lists.</summary>
    /// <exception cref="UsageException">The list is malformed.</exception>
    public static IEnumerable<string> Folders(string root) => Path.Join(root, FileName) is var list && File.Exists(list)
        ? Patterns(list).SelectMany(line => Expand(root, list, line)).Prepend(root).Distinct()
        : [root];

    private static List<SourceLine> Patterns(string list)
    {
        var lines = SourceLine.Split(TestFile.DecodeList(list, TestFile.ReadBounded(list)).Text)
            .ConvertAll(line => line with { Text = Latin1.ToSystem(line.Text).Trim() })
            .FindAll(line => line.Text is [not '#', ..]);
        return lines is [{ Text: Version }, .. var patterns]
            ? patterns
            : throw Error(list, lines.FirstOrDefault(), $"this runner reads only a list that starts with '{Version}'");
    }

    private static List<string> Expand(string root, string list, SourceLine line)
    {
        var steps = line.Text.Split('/', StringSplitOptions.RemoveEmptyEntries);
        if (Path.IsPathRooted(line.Text) || steps.Any(step => step is "." or ".." || step.Contains('\0')))
        {
            throw Error(list, line, "name a folder inside the suite, such as proxy or proxy/*");
        }
        List<string> folders = [root];
        foreach (var step in steps)
        {
            folders =
            [
                .. folders.SelectMany(folder => Directory.EnumerateDirectories(folder, step))
                .Order(StringComparer.Ordinal),
            ];
        }
        return folders.Count > 0 ? folders : throw Error(list, line, $"no folder matches {line.Text}");
    }

    // Not a TestFormatException, which would be taken for a fault in the one test that was being read.
    private static UsageException Error(string list, SourceLine line, string message) =>
        new($"{list}:{Math.Max(line.Number, 1)}: {message}");
}
