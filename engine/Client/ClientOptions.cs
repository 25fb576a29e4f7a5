namespace RunTests.Engine.Client;

internal enum Debugger
{
    None,
    Gdb,
    GdbWindowed,
    Lldb,
}

/// <summary>How the program under test is found and run.</summary>
internal sealed record ClientOptions
{
    /// <summary>The values given with <c>-o</c>.</summary>
    public IReadOnlyDictionary<string, string> Variables { get; init; } = new Dictionary<string, string>();

    public IReadOnlyList<Export> Exports { get; init; } = [];

    public bool NoValgrind { get; init; }

    public bool NoDebuginfod { get; init; }

    public bool Torture { get; init; }

    public bool EventBased { get; init; }

    public bool DuplicateHandles { get; init; }

    public int MaxTime { get; init; }

    public string? Proxy { get; init; }

    public Debugger Debugger { get; init; }

    /// <summary>Keep a trace even of a test that moves huge files.</summary>
    public bool AlwaysTrace { get; init; }

    public string? Option(string name) => Variables.GetValueOrDefault(name);
}
