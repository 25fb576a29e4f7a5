using RunTests.Runner.Options;

namespace RunTests.Runner.Commands;

/// <summary><c>--help</c> and <c>--version</c>.</summary>
internal static class HelpCommand
{
    public static string Version { get; } = typeof(HelpCommand).Assembly.GetName().Version!.ToString(3);

    public static IReadOnlyList<(string Usage, string Help)> Selections { get; } =
    [
        ("1 3 45 to 67", "these tests"),
        ("7:proto=h2", "one instance of a test with parameters"),
        ("FILE", "the test in this file"),
        ("KEYWORD, feat:NAME", "tests with this keyword, or that need this feature"),
        ("!66, !KEYWORD, !feat:NAME", "not these"),
        ("~66, ~KEYWORD", "run these, but ignore their results"),
    ];

    public static IReadOnlyList<(string Usage, string Help)> Examples { get; } =
    [
        ("runtests -a -j -n", "the whole suite, in parallel, without valgrind"),
        ("runtests -j -n HTTP '!flaky'", "the HTTP tests that are not flaky"),
        ("runtests -j -n -t 1", "torture test 1"),
        ("runtests -a -j --target nginx", "the proxy suite, against nginx"),
        ("runtests --check -o TESTDIR=my", "lint the suite in the folder my"),
    ];

    public static async Task<int> ShowVersionAsync(Settings settings)
    {
        await Console.Out.WriteLineAsync($"runtests {Version}");
        return ExitCode.Success;
    }

    public static async Task<int> RunAsync(Settings settings)
    {
        await using var output = StandardOutput.Open();
        output.WriteLine("Usage: runtests [options] [test selection(s)]");
        output.WriteLine("Runs the numbered tests in -o TESTDIR=, $srcdir/data, ./data, or else the bundled suite.");
        WriteGroup(output, "Selections", Selections);
        foreach (var (task, flags) in settings.Flags)
        {
            WriteGroup(output, task, flags.Select(flag => (flag.Usage, flag.Help)));
        }
        WriteGroup(output, "Examples", Examples);
        return ExitCode.Success;
    }

    private static void WriteGroup(TextWriter output, string title, IEnumerable<(string Usage, string Help)> rows)
    {
        var width = rows.Max(row => row.Usage.Length);
        output.WriteLine($"\n{title}:");
        foreach (var (usage, help) in rows)
        {
            output.WriteLine($"  {usage.PadRight(width)}  {help}");
        }
    }
}
