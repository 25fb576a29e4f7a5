using System.Text.RegularExpressions;
using RunTests.Engine.Extension;
using RunTests.Engine.Results;
using RunTests.Format;
using RunTests.Format.Schema;

namespace RunTests.Engine.Execution;

/// <summary>
/// What happens between preprocessing and the command: the precheck, and the files that the test provides.
/// </summary>
internal static partial class TestSetup
{
    /// <exception cref="SkipException">The precheck says no, or a line edit needs a perl that is not there.</exception>
    public static async Task PrepareAsync(TestRun run, IReadOnlyList<SourceLine> preprocessed)
    {
        if (run.Tools.Perl is null && run.Test.Sections.SelectMany(LineFilter.In).Any(filter => filter.Apply is null))
        {
            throw SkipException.NoPerl();
        }
        if (UsesItsOwnFile(run.Test))
        {
            LogKeeper.WritePreprocessed(run, preprocessed);
        }
        await PrecheckAsync(run);
        foreach (var section in run.Test.Sections.Where(section => section.Group == "client"))
        {
            if (section.Name.StartsWith("file", StringComparison.Ordinal))
            {
                Provide(run, section);
            }
            else if (section.Name == "stdin")
            {
                Write(run, section, run.Workspace.LogFile($"stdin-for-{run.Test.Number}"));
            }
        }
    }

    /// <summary>
    /// curl's runner leaves the preprocessed test in the log folder, and some tests take it as a handy file.
    /// </summary>
    private static bool UsesItsOwnFile(TestCase test) => test.Sections.Any(section => section.Group != "reply"
        && section.Lines.Any(line => line.Text.Contains("/test", StringComparison.Ordinal)
            && OwnFile().Matches(line.Text).Any(match => match.Groups[1].Value == test.Number.ToString())));

    private static async Task PrecheckAsync(TestRun run)
    {
        if (run.Test.Entries("client", "precheck").FirstOrDefault() is not { } line)
        {
            return;
        }
        var tools = Path.GetFullPath(run.Tools.LibraryTestFolder);
        var variables = new Dictionary<string, string>(run.Environment);
        variables["PATH"] = string.Join(
            Path.PathSeparator, variables.GetValueOrDefault("PATH"), Latin1.FromSystem(Path.Join(tools, ".libs")),
            Latin1.FromSystem(tools));
        var (output, errors) = ($"precheck-output-{run.Test.Number}", $"precheck-{run.Test.Number}");
        var exit = await run.AsideAsync(() => run.Shell.RunAsync(line, null, output, errors, variables: variables));
        var said = File.ReadLines(run.Workspace.LogFile(output), System.Text.Encoding.Latin1).FirstOrDefault();
        if (!string.IsNullOrEmpty(said) || exit is not { Code: 0, Signal: 0 })
        {
            throw new SkipException(string.IsNullOrEmpty(said) ? "precheck command error" : said);
        }
    }

    private static void Provide(TestRun run, Section file)
    {
        var path = Path.GetFullPath(run.Workspace.Resolve(file.Attribute("name")!));
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            Write(run, file, path);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException && !HarnessFault.IsLasting(error))
        {
            throw file.Error(
                Latin1.FromSystem($"cannot write the file: {error.Message}"), "files belong under %LOGDIR");
        }
    }

    private static void Write(TestRun run, Section section, string path)
    {
        var text = section.Has("nonewline") ? LineEnds.Chomp(section.Compact) : section.Compact;
        var converted = section.Has("crlf")
            ? LineEnds.Convert(run.Test.Bulks.Expand(text), CrlfMode.All, run.Test.Dialect)
            : text;
        run.Test.Bulks.Write(path, [converted]);
    }

    [GeneratedRegex(@"/test([0-9]+)(?![\w.-])")]
    private static partial Regex OwnFile();
}
