using RunTests.Engine.Results;
using RunTests.Format;

namespace RunTests.Runner.Reporting.Ci;

/// <summary>
/// Prints the workflow commands that make GitHub Actions show failures beside the lines of the test files.
/// </summary>
/// <param name="workspace">The root of the checkout, which the paths must be relative to.</param>
internal sealed class GitHubAnnotations(TextWriter output, string workspace) : IReporter
{
    private const int MostLines = 40;

    public void Handle(RunEvent runEvent)
    {
        if (runEvent is not RunFinished run)
        {
            return;
        }
        // GitHub shows only the first few of each level, so flaky tests come before slips in files.
        var annotations = run.ProblemLines().Select(problem => $"::error title=runtests::{Escape(problem)}")
            .Concat(run.Results.Select(ForVerdict).OfType<string>())
            .Concat(run.Results.SelectMany(result => result.Diagnostics.Select(slip =>
                Annotation("warning", result, slip, "", [slip.Message, slip.Hint]))));
        output.Write(string.Concat(annotations.Distinct().Select(line => line + "\n")));
        output.Flush();
    }

    private static string Escape(string text) => SafeText.Of(text).Replace("%", "%25").Replace("\n", "%0A");

    private static string EscapeProperty(string text) => Escape(text).Replace(":", "%3A").Replace(",", "%2C");

    private string? ForVerdict(TestResult result) => result.ToOutcome() switch
    {
        Outcome.Failed => Annotation(
            "error", result, result.Failure?.Location, $": {result.Headline()}",
            [result.Test.Name, .. result.ExplanationLines()]),
        Outcome.Flaky => Annotation("warning", result, null, " is flaky", [result.Test.Name, result.Headline()]),
        _ => null,
    };

    private string Annotation(
        string level, TestResult result, Diagnostic? place, string title, IEnumerable<string> lines)
    {
        var file = Path.GetRelativePath(workspace, Path.GetFullPath(place?.Path ?? result.Test.Path))
            .Replace('\\', '/');
        return $"::{level} file={EscapeProperty(file)},line={Math.Max(1, place?.Line ?? 1)}"
            + $",title={EscapeProperty($"test {result.Test.Id}{title}")}"
            + $"::{Escape(string.Join('\n', lines.Take(MostLines)))}";
    }
}
