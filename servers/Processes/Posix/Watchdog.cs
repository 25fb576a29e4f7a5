using System.IO.Pipes;
using RunTests.Format;

namespace RunTests.Servers.Processes.Posix;

/// <summary>
/// Ends the run's processes if the runner dies without doing so. It is a shell in a session of its
/// own that reads a pipe: the system closes the other end however the runner ends. Being a shell, it
/// starts in a millisecond and survives a kill by the runner's name.
/// </summary>
internal sealed class Watchdog : IDisposable
{
    // Lines add and remove process groups. $1 matches the run's marks, which find what left its group. $2 is its
    // scratch folder.
    private const string Script = """
        trap '' HUP INT TERM
        groups=' '
        while read -r change id; do
            case $change$groups in
                +*) groups="$groups$id " ;;
                -*" $id "*) groups="${groups%% $id *} ${groups#* $id }" ;;
            esac
        done
        for id in $groups; do kill -s KILL -- "-$id"; done
        for pass in 1 2 3 4 5 6 7 8; do
            found=$(grep -ls "$1" /proc/[0-9]*/limits)
            [ "$found" = "$before" ] && break
            for file in $found; do id=${file#/proc/}; kill -s KILL "${id%/limits}"; done
            before=$found
        done
        [ -z "$2" ] || rm -rf -- "$2"
        """;

    private readonly AnonymousPipeServerStream _pipe = new(PipeDirection.Out);
    private readonly int _id;

    public Watchdog(Marks marks, string? scratch)
    {
        var pattern = $"^{Marks.Label}  *{marks.Run}[0-9]\\{{9\\}} ";
        var path = Latin1.FromSystem(Environment.GetEnvironmentVariable("PATH") ?? "");
        var environment = new Dictionary<string, string> { ["PATH"] = $"/usr/bin:/bin:{path}" };
        using var readEnd = _pipe.ClientSafePipeHandle;

        // It bears no mark: when one runner is a child of another, the outer must leave the inner's watchdog to its
        // work.
        string[] arguments = ["/bin/sh", "-c", Script, "watchdog", pattern, Latin1.FromSystem(scratch ?? "")];
        _id = Spawn.Start(new ProcessSpec(arguments, environment, "/"), Marks.None, (int)readEnd.DangerousGetHandle());
    }

    public void Watch(int group) => Tell($"+ {group}\n");

    public void Forget(int group) => Tell($"- {group}\n");

    /// <summary>Dismisses it, once the runner has cleaned up by itself.</summary>
    public unsafe void Dispose()
    {
        _ = Libc.Kill(_id, Libc.SigKill);
        _ = Libc.Wait4(_id, out _, 0, null);
        _pipe.Dispose();
    }

    private void Tell(string line) =>
        Libc.Write((int)_pipe.SafePipeHandle.DangerousGetHandle(), Latin1.Bytes(line), line.Length);
}
