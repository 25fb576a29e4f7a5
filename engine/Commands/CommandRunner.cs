using RunTests.Engine.Client;
using RunTests.Engine.Extension;
using RunTests.Format;
using RunTests.Format.Schema;

namespace RunTests.Engine.Commands;

/// <summary>Runs a test's command: plainly, under valgrind, or under a debugger.</summary>
internal sealed class CommandRunner(TestRun run, TestCommand command)
{
    /// <summary>The exit code for a command that a signal ended is this plus the signal's number.</summary>
    public const int SignalBase = 2000;

    private readonly int _number = run.Test.Number;

    private string? Input => run.Test.Find("client", "stdin") is { IsEmpty: false } ? $"stdin-for-{_number}" : null;

    /// <summary>The line for a person to type.</summary>
    public string ByHand => $"{command.Program} {command.Arguments}{(Input is null ? "" : $" <{run.LogName}/{Input}")}";

    public async Task RunAsync()
    {
        var options = run.Options;
        run.ProgramName = command.Name;
        run.DataPath = command.WritesOutputFile ? run.Workspace.LogFile($"curl{_number}.out") : run.StdoutPath;
        if (options.Debugger != Debugger.None)
        {
            await run.Shell.RunAtTerminalAsync(DebuggerLine(options.Debugger), Variables());
            return;
        }
        var valgrind = ValgrindPrefix();
        var line = $"{valgrind}{(command.IsNative ? ToolBox.Emulator : "")}{command.Program} {command.Arguments}";
        run.UsedValgrind = valgrind.Length > 0;
        var output = CurlContent.HasOption(run.Test.Find("client", "command"), "no-stdout") ? null : $"stdout{_number}";
        run.CommandLine = run.Shell.Redirected(line, Input, output, $"stderr{_number}");
        var exit = await run.Shell.RunAsync(line, Input, output, $"stderr{_number}", lastOnly: true, Variables());
        run.ExitCode = exit.Signal == 0 ? exit.Code : SignalBase + exit.Signal;
    }

    /// <summary>Only the command logs its memory: a check that runs curl too must not overwrite the log.</summary>
    private Dictionary<string, string> Variables()
    {
        var variables = new Dictionary<string, string>(run.Environment);
        if (!CurlContent.HasOption(run.Test.Find("client", "command"), "no-memdebug")
            && !run.Test.Entries("client", "setenv").Contains("CURL_MEMDEBUG"))
        {
            variables.TryAdd("CURL_MEMDEBUG", $"{run.LogName}/{TestRun.MemoryLogName}");
        }
        if (run.FailingAllocation is { } allocation)
        {
            variables["CURL_MEMLIMIT"] = allocation.ToString();
        }
        return variables;
    }

    private string ValgrindPrefix()
    {
        if (run.Tools.Valgrind is not { } valgrind || !command.IsNative
            || run.Test.Entries("verify", "valgrind").FirstOrDefault()?.Contains("disable") == true)
        {
            return "";
        }
        var known = Path.Join(run.Suite.SourceName, "valgrind.supp");
        var suppressions = File.Exists(known) ? $"--suppressions={run.Word(known)} " : "";
        return $"{Libtool()}{run.Word(valgrind)} --tool=memcheck --quiet --leak-check=yes "
            + $"{suppressions}--num-callers=16 --log-file={run.LogName}/valgrind{_number} ";
    }

    private string DebuggerLine(Debugger debugger)
    {
        var name = debugger == Debugger.Lldb ? "lldb" : "gdb";
        var program = (debugger == Debugger.Lldb ? null : run.Options.Option("gdb"))
            ?? ToolBox.InPath(name) ?? throw new IOException($"{name} is not installed");
        if (debugger == Debugger.Lldb)
        {
            return $"{Libtool()}{run.Word(program)} -- {command.Program} {command.Arguments}";
        }
        var own = Path.Join(run.Suite.Folder, $"gdbinit{_number}");
        var script =
            $"set args {ByHand[(command.Program.Length + 1)..]}\nshow "
            + $"args\n{(File.Exists(own) ? $"source {run.Word(own)}\n" : "")}";
        File.WriteAllBytes(run.Workspace.LogFile("gdbcmd"), Latin1.Bytes(script));
        var windows = debugger == Debugger.GdbWindowed ? " -w" : "";
        return $"{Libtool()}{run.Word(program)} --directory {run.Word(run.Tools.LibraryTestFolder)} "
            + $"{command.Program}{windows} -x {run.LogName}/gdbcmd";
    }

    private string Libtool() => ToolBox.IsLibtoolWrapper(run.Client.Path)
        ? $"{run.Word("../libtool")} --mode=execute "
        : "";
}
