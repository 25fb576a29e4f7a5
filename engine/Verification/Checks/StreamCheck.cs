using System.Text.RegularExpressions;
using RunTests.Engine.Extension;
using RunTests.Format;

namespace RunTests.Engine.Verification.Checks;

/// <summary><c>&lt;stdout&gt;</c> and <c>&lt;stderr&gt;</c>.</summary>
internal sealed partial class StreamCheck(char flag, string name, Func<TestRun, string> path) : ICheck
{
    public char? Flag => flag;

    public async ValueTask<CheckOutcome> VerifyAsync(TestRun run)
    {
        if (run.Test.Find("verify", name) is not { } section || (section.IsEmpty && !section.Has("loadfile")))
        {
            return CheckOutcome.NotAsked;
        }
        var expected = EmptyMark().Replace(
            section.Attribute("loadfile") is { } file ? Load(run, section, file) : section.Compact, "");
        expected = Comparison.WithLineEnds(
            run, section, Comparison.AsText(run, section, Comparison.Chomped(section, expected)));
        if (StreamedComparison.Applies(run, expected, "stripfile"))
        {
            return StreamedComparison.Compare(run, section, name, expected, path(run));
        }
        var actual = await LineFilters.ApplyAsync(
            run, "stripfile", WithoutBuildNotes(run, Comparison.ReadOutput(path(run))));
        actual = Comparison.AsText(run, section, actual);
        return section.Attribute("mode") == "warn" && Unwrapped(expected) == Unwrapped(actual)
            ? CheckOutcome.Held
            : Comparison.Compare(run, section, name, expected, actual);
    }

    /// <summary>A curl with a built-in CA bundle says so in its output, and no test expects that.</summary>
    public static string WithoutBuildNotes(TestRun run, string text) => run.Context.HasFeature("CAcert")
        ? BundleNote().Replace(text, "")
        : text;

    private static string Load(TestRun run, Section section, string file) => File.Exists(run.Workspace.Resolve(file))
        ? Comparison.ReadOutput(run.Workspace.Resolve(file)).Replace("\r\n", "\n")
        : throw section.Error(
            $"cannot load {file}: no such file", "the path counts from the folder that the runner is started in");

    /// <summary>curl wraps a warning to the terminal's width, at a point that depends on the paths in it.</summary>
    private static string Unwrapped(string text) => Wrapping().Replace(text, "");

    [GeneratedRegex(@"\A%EMPTY[\r\n]*")]
    private static partial Regex EmptyMark();

    [GeneratedRegex(@"^Warning: |\s", RegexOptions.Multiline)]
    private static partial Regex Wrapping();

    [GeneratedRegex(@"^Note: Using embedded CA bundle.*\n", RegexOptions.Multiline)]
    private static partial Regex BundleNote();
}
