using System.Text;
using System.Xml;
using RunTests.Engine.Results;
using RunTests.Runner.Reporting.Overview;

namespace RunTests.Runner.Reporting.Ci;

/// <summary>
/// Writes JUnit XML when the run ends. Attempts that were retried take the form that Maven Surefire gives them.
/// </summary>
internal sealed class JUnitReport(Stream output) : WholeRunReport
{
    private const string SuiteName = "runtests";

    protected override void Write(RunStarted started, IReadOnlyList<TestResult> results, RunFinished finished)
    {
        using var xml = XmlWriter.Create(
            output, new XmlWriterSettings { Indent = true, NewLineChars = "\n", Encoding = new UTF8Encoding(false) });
        var cases = results.Where(result => !result.WillRetry).ToList();
        var problems = finished.ProblemLines().ToList();
        xml.WriteStartElement("testsuites");
        WriteTotals(xml, cases, problems.Count, finished.Elapsed);
        xml.WriteStartElement("testsuite");
        WriteTotals(xml, cases, problems.Count, finished.Elapsed);
        xml.WriteAttributeString("skipped", $"{cases.Count(result => ElementFor(result) == "skipped")}");
        xml.WriteAttributeString("timestamp", $"{started.Time.UtcDateTime:s}");
        WriteProperties(xml, started, new Tally(finished.Counted));
        WriteTests(xml, results);
        foreach (var (index, problem) in problems.Index())
        {
            WriteRunProblem(xml, problem, index);
        }
        xml.WriteEndDocument();
    }

    /// <summary>A check that did not hold is a failure, and a test that could not give an answer is an error.</summary>
    private static string? ElementFor(TestResult result) => result.ToOutcome() switch
    {
        Outcome.Passed or Outcome.Flaky => null,
        Outcome.Skipped or Outcome.Ignored => "skipped",
        _ => result.Failure?.Kind == FailureKind.Expectation ? "failure" : "error",
    };

    private static void WriteTotals(XmlWriter xml, List<TestResult> cases, int problems, TimeSpan elapsed)
    {
        xml.WriteAttributeString("name", SuiteName);
        xml.WriteAttributeString("tests", $"{cases.Count + problems}");
        xml.WriteAttributeString("failures", $"{cases.Count(result => ElementFor(result) == "failure")}");
        xml.WriteAttributeString("errors", $"{cases.Count(result => ElementFor(result) == "error") + problems}");
        xml.WriteAttributeString("time", $"{elapsed.TotalSeconds:F3}");
    }

    private static void WriteProperties(XmlWriter xml, RunStarted started, Tally tally)
    {
        (string Name, string Value)[] properties =
        [
            .. started.Subject.Select(fact => (fact.Label.ToLowerInvariant(), fact.Value)),
            ("warnings", $"{tally[Standing.Warning]}"),
            ("deviations", $"{tally[Standing.Deviation]}"),
            ("summary", $"{tally}"),
        ];
        xml.WriteStartElement("properties");
        foreach (var (name, value) in properties)
        {
            xml.WriteStartElement("property");
            xml.WriteAttributeString("name", SafeText.Of(name));
            xml.WriteAttributeString("value", SafeText.Of(value));
            xml.WriteEndElement();
        }
        xml.WriteEndElement();
    }

    private static void WriteTests(XmlWriter xml, IReadOnlyList<TestResult> results)
    {
        foreach (var executions in results.GroupBy(result => result.Test.Id).OrderBy(executions => executions.Key))
        {
            var retried = new Queue<TestResult>(executions.Where(result => result.WillRetry));
            foreach (var (round, result) in executions.Where(result => !result.WillRetry).Index())
            {
                WriteTest(xml, result, round, retried);
            }
        }
    }

    private static void WriteTest(XmlWriter xml, TestResult result, int round, Queue<TestResult> retried)
    {
        var name = $"{result.Test.Id.Number:D4} {result.Test.Name}{Ordinal(round, "round")}";
        StartCase(xml, name, ClassOf(result), result.Timings.Total);
        xml.WriteAttributeString("file", SafeText.Of(result.Test.Path));
        if (ElementFor(result) is { } element)
        {
            StartFinding(xml, element, result);
            xml.WriteString(Text([.. result.ExplanationLines(), .. result.ReproducerLines()]));
            xml.WriteEndElement();
        }
        for (var attempt = 1; attempt < result.Attempt && retried.TryDequeue(out var earlier); attempt++)
        {
            StartFinding(xml, result.Verdict == Verdict.Passed ? "flakyFailure" : "rerunFailure", earlier);
            xml.WriteElementString("stackTrace", Text(earlier.ExplanationLines()));
            xml.WriteEndElement();
        }
        if (Text([.. result.WarningLines(), .. result.RecordedLines(), .. WireText.Lines(result.Wire)])
            is { Length: > 0 } log)
        {
            xml.WriteElementString("system-out", log);
        }
        xml.WriteEndElement();
    }

    /// <summary>A CI system that reads only this file must also see that the run as a whole failed.</summary>
    private static void WriteRunProblem(XmlWriter xml, string problem, int index)
    {
        StartCase(xml, $"the run as a whole{Ordinal(index, "problem")}", SuiteName, TimeSpan.Zero);
        xml.WriteStartElement("error");
        xml.WriteAttributeString("message", SafeText.Of(problem));
        xml.WriteEndElement();
        xml.WriteEndElement();
    }

    /// <summary>GitLab keeps only one case of a name, and so could hide the one that failed.</summary>
    private static string Ordinal(int index, string noun) => index == 0 ? "" : $" [{noun} {index + 1}]";

    private static string ClassOf(TestResult result) =>
        result.Rule?.Topic is [_, ..] topic ? $"{SuiteName}.{topic}" : SuiteName;

    private static void StartCase(XmlWriter xml, string name, string className, TimeSpan time)
    {
        xml.WriteStartElement("testcase");
        xml.WriteAttributeString("name", SafeText.Of(name));
        xml.WriteAttributeString("classname", SafeText.Of(className));
        xml.WriteAttributeString("time", $"{time.TotalSeconds:F3}");
    }

    private static void StartFinding(XmlWriter xml, string element, TestResult result)
    {
        xml.WriteStartElement(element);
        xml.WriteAttributeString("message", SafeText.Of(result.Message()));
        if (element != "skipped")
        {
            xml.WriteAttributeString("type", $"{result.Failure?.Kind}");
        }
    }

    private static string Text(IEnumerable<string> lines) => SafeText.Of(string.Join('\n', lines));
}
