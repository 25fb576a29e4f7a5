using RunTests.Engine.Client;
using RunTests.Engine.Extension;
using RunTests.Format;
using RunTests.Format.Schema;

namespace RunTests.Engine.Commands;

/// <summary>The command line of a test, in shell syntax and as bytes.</summary>
/// <param name="Program">The program, quoted.</param>
/// <param name="Arguments">All that follows it, without redirections.</param>
internal sealed record TestCommand(string Program, string Arguments)
{
    /// <summary>What the program is called in messages.</summary>
    public string Name { get; init; } = "curl";

    /// <summary>The program is curl or a tool, so memory checks apply to it.</summary>
    public bool IsNative { get; init; } = true;

    /// <summary>The data is in the file given with <c>--output</c>, not on standard output.</summary>
    public bool WritesOutputFile { get; init; } = true;

    /// <exception cref="SkipException">The test cannot run in this build, or with these flags.</exception>
    public static TestCommand For(TestRun run)
    {
        var test = run.Test;
        var section = test.Find("client", "command");
        var lines = section?.Lines.Select(line => LineEnds.Chomp(line.Text)).ToList() ?? [];
        var text = lines.Count == 0 ? "-" : string.Join(' ', test.Dialect.MultilineCommand ? lines : lines.Take(1));
        var tool = test.Entries("client", "tool").FirstOrDefault() ?? test.ImpliedTool;
        var type = section?.Attribute("type");
        if (run.Options.EventBased && (tool is not null || type is "perl" or "shell"))
        {
            throw new SkipException("This test cannot run event based");
        }
        return type switch
        {
            "perl" => Script(
                "perl", run.Tools.Perl ?? throw SkipException.NoPerl(),
                $"-I. -I{run.Word(run.Suite.SourceName)} {text}"),
            "shell" => Script("sh", Shell.Path, text),
            _ when tool is not null => run.Tools.Tool(tool) is [var program, .. var selector]
                ? new TestCommand(run.Word(program), string.Join(' ', [.. selector, text]))
                {
                    Name = tool,
                    WritesOutputFile = false,
                }
                : throw new SkipException($"The tool set in the test case for this: '{tool}' does not exist"),
            _ => new TestCommand(
                run.Word(run.Client.Path), string.Join(' ', CurlArguments(run, section, text).OfType<string>())),
        };

        TestCommand Script(string name, string interpreter, string arguments) =>
            new(run.Word(interpreter), arguments) { Name = name, IsNative = false };
    }

    private static string?[] CurlArguments(TestRun run, Section? section, string text)
    {
        var (test, options, log) = (run.Test, run.Options, run.LogName);
        if (options.DuplicateHandles && test.Entries("client", "disable").Contains("test-duphandle"))
        {
            throw new SkipException("Cannot run test-duphandle");
        }
        bool Option(string name) => CurlContent.HasOption(section, name);
        var checksStdout = test.Find("verify", "stdout") is { } stdout
            && (!stdout.IsEmpty || test.Dialect.EmptyStdoutKeepsOutput);

        // Generated files may be huge, and a trace holds every byte of them.
        var traces = options.AlwaysTrace || test.Find("client", "generate") is null;
        return
        [
            test.Dialect.SkipsCurlrc && !Option("no-q") ? "-q" : null,
            options.MaxTime > 0 ? $"--max-time {options.MaxTime}" : null,
            !Option("no-output") && (!checksStdout || Option("force-output"))
                ? $"--output {log}/curl{test.Number}.out"
                : null,
            Option("no-include") ? null : "--include",
            traces ? $"{(Option("binary-trace") ? "--trace" : "--trace-ascii")} {log}/trace{test.Number}" : null,
            test.Dialect.TracesEverything && run.Client.Knows(new Version(8, 3)) ? "--trace-config all" : null,
            "--trace-time",
            options.EventBased ? "--test-event" : null,
            options.DuplicateHandles ? "--test-duphandle" : null,
            text,
            options.Proxy is { } proxy ? $"--proxy {ShellWords.Quote(Latin1.FromSystem(proxy))}" : null,
        ];
    }
}
