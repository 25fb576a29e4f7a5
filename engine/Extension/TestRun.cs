using RunTests.Engine.Client;
using RunTests.Engine.Diffing;
using RunTests.Engine.Logs;
using RunTests.Engine.Results;
using RunTests.Engine.Suites;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Engine.Extension;

/// <summary>One execution of a preprocessed test: what its client is given, and what its checks may look at.</summary>
internal sealed class TestRun
{
    public const string MemoryLogName = "memdump";

    public required TestId Id { get; init; }

    public required RunContext Context { get; init; }

    public required Suite Suite { get; init; }

    public required ToolBox Tools { get; init; }

    public required ClientProgram Client { get; init; }

    public required ClientOptions Options { get; init; }

    public required PlainPaths Paths { get; init; }

    /// <summary>What exact checks allow for, when a proxy is in between.</summary>
    public ProxyTolerance Tolerance { get; init; } = ProxyTolerance.None;

    /// <summary>Every warning is a failure.</summary>
    public bool Strict { get; init; }

    public required Exchange Exchange { get; init; }

    /// <summary>The slot's servers. Those of this test are armed.</summary>
    public required ServerSet Servers { get; init; }

    /// <summary>The environment of the test's commands, with its <c>&lt;setenv&gt;</c>.</summary>
    public required IReadOnlyDictionary<string, string> Environment { get; init; }

    public required Shell Shell { get; init; }

    /// <summary>Fires when the test's time is up, or the run is interrupted.</summary>
    public required CancellationToken Cancelled { get; init; }

    /// <summary>Under torture, the number of the allocation that is to fail.</summary>
    public int? FailingAllocation { get; init; }

    public TestCase Test => Exchange.Test;

    public Workspace Workspace => Exchange.Workspace;

    /// <summary><c>%LOGDIR</c>.</summary>
    public string LogName => Workspace.LogName;

    /// <summary>The client's standard output.</summary>
    public string StdoutPath => Workspace.LogFile($"stdout{Test.Number}");

    public string StderrPath => Workspace.LogFile($"stderr{Test.Number}");

    /// <summary>
    /// The file that <c>&lt;data&gt;</c> and <c>&lt;datacheck&gt;</c> are compared with. Set by the client.
    /// </summary>
    public string DataPath { get; set; } = "";

    /// <summary>The client's exit code. Set by the client.</summary>
    public int ExitCode { get; set; }

    /// <summary>What the client is called in messages.</summary>
    public string ProgramName { get; set; } = "the client";

    /// <summary>The command as it ran; empty if there was none.</summary>
    public string CommandLine { get; set; } = "";

    public bool UsedValgrind { get; set; }

    /// <summary>Things that are shown, and that fail the test under <c>--strict</c>.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>What was expected and not seen. It is copied to the result.</summary>
    public List<Finding> Findings { get; } = [];

    /// <summary>A way to see a fault without this runner. It is copied to the result.</summary>
    public string Reproducer { get; set; } = "";

    /// <summary>Writes what the servers recorded to the log folder.</summary>
    public void WriteTranscripts()
    {
        foreach (var name in Exchange.Transcript.Files)
        {
            // A check command may have changed the file since it was first written.
            if (Workspace.LogFile(name) is var path && !File.Exists(path))
            {
                File.WriteAllBytes(path, Exchange.Transcript.Read(name).Span);
            }
        }
    }

    /// <summary>A path from the start folder, as a word for this test's command lines.</summary>
    public string Word(string path) => ShellWords.Quote(Paths.For(path, Workspace));

    /// <summary>Runs a check command, with the servers answering but not recording.</summary>
    public async Task<T> AsideAsync<T>(Func<Task<T>> check)
    {
        using var aside = new Exchange(Test, Workspace) { OtherTest = Exchange.OtherTest };
        try
        {
            await Servers.ArmAsync(aside);
            return await check();
        }
        finally
        {
            await Servers.DrainAsync(aside, TimeSpan.Zero);
        }
    }
}
