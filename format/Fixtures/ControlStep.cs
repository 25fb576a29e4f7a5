namespace RunTests.Format.Fixtures;

public enum ControlVerb
{
    /// <summary>Waits for the first chunk of a response with <c>id=%HOLDID</c>, and keeps back the rest.</summary>
    HoldResponse,

    /// <summary>Waits until a file has content.</summary>
    WaitForFile,

    WaitForTime,
    Reload,
    Stop,

    /// <summary>Starts a fixture, stopping it first if it runs.</summary>
    Restart,
}

/// <summary>
/// A line of <c>&lt;control&gt;</c>: something to wait for, or to do to a fixture, while the command runs.
/// </summary>
/// <param name="Subject">The file, the duration or the fixture.</param>
public sealed record ControlStep(ControlVerb Verb, string Subject, SourceLine Line)
{
    private const string Hint =
        "write hold response, wait file FILE, wait DURATION, or reload, stop, start or restart and a fixture's name";

    public bool Waits => Verb is ControlVerb.HoldResponse or ControlVerb.WaitForFile or ControlVerb.WaitForTime;

    public static List<ControlStep> In(Section section) =>
        Statements.Read<ControlStep>(section, Hint, (words, line) => words switch
    {
        ["hold", "response"] => new(ControlVerb.HoldResponse, "", line),
        ["wait", "file", var file] => new(ControlVerb.WaitForFile, file, line),
        ["wait", var time] when Quantities.Duration(time) is not null => new(ControlVerb.WaitForTime, time, line),
        ["reload", var name] => new(ControlVerb.Reload, name, line),
        ["stop", var name] => new(ControlVerb.Stop, name, line),
        ["start" or "restart", var name] => new(ControlVerb.Restart, name, line),
        _ => null,
    });
}
