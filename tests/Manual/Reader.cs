using System.Diagnostics;
using RunTests.Tests.Support;

namespace RunTests.Tests.Manual;

/// <summary>Someone who follows the manual in a shell, in a folder that holds their <c>./my-proxy</c>.</summary>
internal sealed class Reader : IDisposable
{
    public Reader(params string[] faults)
    {
        Directory.CreateDirectory(Folder["bin"]);
        File.CreateSymbolicLink(Folder["bin/runtests"], CommandLine.Program);
        BuildProxy(faults);
    }

    public TempFolder Folder { get; } = new();

    /// <summary>Makes each run of the whole suite take only these tests, so that it is quick.</summary>
    public void Narrow(string tests)
    {
        File.Delete(Folder["bin/runtests"]);
        SampleSuite.WriteProgram(Folder, "bin/runtests", $"""
            case " $* " in *" -j8 "*) set -- "$@" {tests} ;; esac
            exec '{CommandLine.Program}' "$@"
            """);
    }

    public void BuildProxy(params string[] faults) => SampleSuite.WriteProgram(
        Folder, "my-proxy",
        $"exec '{Path.Join(AppContext.BaseDirectory, "faulty-proxy")}' \"$@\" {string.Join(' ', faults)}");

    /// <summary>Stops at the first command that fails.</summary>
    public Task<CommandResult> TypeAsync(string script)
    {
        var start = CommandLine.Describe(Folder, "-ec", script);
        (start.FileName, start.Environment["PATH"]) = ("/bin/sh", $"{Folder["bin"]}:{start.Environment["PATH"]}");
        return CommandLine.FinishAsync(Process.Start(start));
    }

    public void Dispose() => Folder.Dispose();
}
