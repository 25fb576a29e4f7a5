using System.Text;
using System.Xml;
using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting.Ci;

/// <summary>Writes JUnit XML when the run ends. Attempts that were retried take the form that Maven Surefire gives them.</summary>
internal sealed class JUnitReport(Stream output) : WholeRunReport
{
    private const string SuiteName = "runtests";

    protected override void Write(RunStarted started, IReadOnlyList<TestResult> results, RunFinished finished)
    {
        using var xml = XmlWriter.Create(output, new XmlWriterSettings { Indent = true, NewLineChars = "\n", Encoding = new UTF8Encoding(false) });
        var cases = results.Where(result => !result.WillRetry).ToList();
        var problems = finished.ProblemLines().ToList();
        xml.WriteStartElement("testsuites");
        WriteTotals(xml, cases, problems.Count, finished.Elapsed);
        xml.WriteStartElement("testsuite");
        WriteTotals(xml, cases, problems.Count, finished.Elapsed);
        xml.WriteAttributeString("skipped", $"{cases.Count(result => ElementFor(result) == "skipped")}");
        xml.WriteAttributeString("timestamp", $"{started.Time.UtcDateTime:s}");
        WriteTests(xml, results);
        problems.ForEach(problem => WriteRunProblem(xml, problem));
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

    private static void WriteTests(XmlWriter xml, IReadOnlyList<TestResult> results)
    {
        foreach (var executions in results.GroupBy(result => result.Test.Id).OrderBy(executions => executions.Key))
        {
            var retried = new Queue<TestResult>(executions.Where(result => result.WillRetry));
            foreach (var result in executions.Where(result => !result.WillRetry))
            {
                WriteTest(xml, result, retried);
            }
        }
    }

    private static void WriteTest(XmlWriter xml, TestResult result, Queue<TestResult> retried)
    {
        StartCase(xml, $"{result.Test.Id.Number:D4} {result.Test.Name}", result.Timings.Total);
        xml.WriteAttributeString("file", SafeText.Of(result.Test.Path));
        if (ElementFor(result) is { } element)
        {
            StartFinding(xml, element, result);
            xml.WriteString(Text(result.ExplanationLines()));
            xml.WriteEndElement();
        }
        for (var attempt = 1; attempt < result.Attempt && retried.TryDequeue(out var earlier); attempt++)
        {
            StartFinding(xml, result.Verdict == Verdict.Passed ? "flakyFailure" : "rerunFailure", earlier);
            xml.WriteElementString("stackTrace", Text(earlier.ExplanationLines()));
            xml.WriteEndElement();
        }
        if (Text([.. result.WarningLines(), .. WireText.Lines(result.Wire)]) is { Length: > 0 } log)
        {
            xml.WriteElementString("system-out", log);
        }
        xml.WriteEndElement();
    }

    /// <summary>A CI system that reads only this file must also see that the run as a whole failed.</summary>
    private static void WriteRunProblem(XmlWriter xml, string problem)
    {
        StartCase(xml, "the run as a whole", TimeSpan.Zero);
        xml.WriteStartElement("error");
        xml.WriteAttributeString("message", SafeText.Of(problem));
        xml.WriteEndElement();
        xml.WriteEndElement();
    }

    private static void StartCase(XmlWriter xml, string name, TimeSpan time)
    {
        xml.WriteStartElement("testcase");
        xml.WriteAttributeString("name", SafeText.Of(name));
        xml.WriteAttributeString("classname", SuiteName);
        xml.WriteAttributeString("time", $"{time.TotalSeconds:F3}");
    }

    private static void StartFinding(XmlWriter xml, string element, TestResult result)
    {
        xml.WriteStartElement(element);
        xml.WriteAttributeString("message", SafeText.Of(result.Headline()));
        if (element != "skipped")
        {
            xml.WriteAttributeString("type", $"{result.Failure?.Kind}");
        }
    }

    private static string Text(IEnumerable<string> lines) => SafeText.Of(string.Join('\n', lines));
}
