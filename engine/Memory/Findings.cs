namespace RunTests.Engine.Memory;

/// <summary>The problems found in a memory log, of which only the first are kept.</summary>
internal sealed class Findings(LogReader log)
{
    public const int MaxLines = 200;

    private readonly List<string> _lines = [];
    private long _omitted;

    private bool IsFull => _lines.Count == MaxLines;

    public void Add(string finding)
    {
        if (IsFull)
        {
            _omitted++;
        }
        else
        {
            _lines.Add(finding);
        }
    }

    public void Add(string problem, LogLine line) => Add(IsFull ? problem : $"{problem}: {line.ToString()}");

    /// <summary>
    /// The <c>file.c:line</c> of an earlier log line. Reading it again here saves keeping one for each call.
    /// </summary>
    public string SiteAt(long offset) => IsFull ? "" : log.ReadAt(offset).Site;

    public IReadOnlyList<string> ToList() => _omitted == 0 ? _lines : [.. _lines, $"... and {_omitted} more lines"];
}
