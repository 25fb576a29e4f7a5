using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Runner.Execution;

/// <summary>One execution of a preprocessed test: what its client is given, and what its checks may look at.</summary>
internal sealed partial class TestRun
{
    public required Exchange Exchange { get; init; }

    /// <summary>The slot's servers. Those of this test are armed.</summary>
    public required ServerSet Servers { get; init; }

    public required RunContext Context { get; init; }

    /// <summary>Fires when the test's time is up, or the run is interrupted.</summary>
    public required CancellationToken Cancelled { get; init; }

    public TestCase Test => Exchange.Test;

    public Workspace Workspace => Exchange.Workspace;

    /// <summary>The client's standard output.</summary>
    public string StdoutPath => Workspace.LogFile($"stdout{Test.Number}");

    public string StderrPath => Workspace.LogFile($"stderr{Test.Number}");

    /// <summary>The file that <c>&lt;data&gt;</c> and <c>&lt;datacheck&gt;</c> are compared with. Set by the client.</summary>
    public string DataPath { get; set; } = "";

    /// <summary>The client's exit code. Set by the client.</summary>
    public int ExitCode { get; set; }

    /// <summary>Things that are shown, and that fail the test under <c>--strict</c>.</summary>
    public List<string> Warnings { get; } = [];
}
