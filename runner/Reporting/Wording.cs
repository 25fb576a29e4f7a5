using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting;

/// <summary>Counts and lists as the reports word them.</summary>
internal static class Wording
{
    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    public static string List(IEnumerable<TestId> tests, int most)
    {
        var ids = tests.Distinct().Order().ToList();
        return string.Join(' ', ids.Take(most)) + (ids.Count > most ? $" and {ids.Count - most} more" : "");
    }

    public static string Cut(string text, int most) =>
        text.Length <= most ? text : text[..(char.IsLowSurrogate(text[most]) ? most - 1 : most)] + "...";
}
