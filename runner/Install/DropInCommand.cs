using RunTests.Engine;
using RunTests.Format;
using RunTests.Runner.Commands;
using RunTests.Runner.Options;

namespace RunTests.Runner.Install;

/// <summary><c>--drop-in</c> and its undoing: makes a curl tree's own test targets run this program.</summary>
internal static class DropInCommand
{
    public static async Task<int> SetUpAsync(Settings settings)
    {
        var script = ScriptFor("--drop-in", settings);
        var command = OwnCommand();
        Rewrite(script, text => Handover.Add(text, command));
        await using var output = StandardOutput.Open();
        output.WriteLine($"{script} now hands over to {command[^1]}.");
        output.WriteLine("So do the test targets of every build of those sources. To undo it: runtests --undo-drop-in");
        return ExitCode.Success;
    }

    public static async Task<int> UndoAsync(Settings settings)
    {
        var script = ScriptFor("--undo-drop-in", settings);
        var changed = Rewrite(script, Handover.Remove);
        await using var output = StandardOutput.Open();
        output.WriteLine(changed ? $"{script} is as it was before." : $"{script} does not hand over; nothing to undo.");
        return ExitCode.Success;
    }

    private static string ScriptFor(string flag, Settings settings) => CurlTree.FindScript(settings.Words switch
    {
        [] => ".",
        [not ("" or ['-', ..]) and var named] => named,
        _ => throw new UsageException($"{flag} takes one folder or none, not '{string.Join(' ', settings.Words)}'"),
    });

    /// <summary>What started this program: itself, or <c>dotnet</c> and its assembly.</summary>
    private static string[] OwnCommand() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Path.Join(AppContext.BaseDirectory, "runtests.dll")]
        : [Environment.ProcessPath!];

    /// <summary>
    /// Replaces the script in one step, with its permissions and its time. False if it needed no change.
    /// </summary>
    private static bool Rewrite(string script, Func<string, string> edit)
    {
        var target = File.ResolveLinkTarget(script, returnFinalTarget: true)?.FullName ?? script;
        var temporary = $"{target}.{Guid.NewGuid():N}";
        try
        {
            var before = Latin1.Text(File.ReadAllBytes(target));
            var after = edit(before);
            if (after == before)
            {
                return false;
            }
            File.WriteAllBytes(temporary, Latin1.Bytes(after));
            File.SetLastWriteTimeUtc(temporary, File.GetLastWriteTimeUtc(target));
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            }
            File.Move(temporary, target, overwrite: true);
            return true;
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
            var reason = error is UnauthorizedAccessException ? "you may not write to its folder" : error.Message;
            throw new UsageException($"{script} was left as it is: {reason}");
        }
    }
}
