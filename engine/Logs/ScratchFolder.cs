namespace RunTests.Engine.Logs;

/// <summary>
/// Makes the run's private folder. Socket paths are limited to about 100 bytes, and tests do not quote them.
/// </summary>
internal static class ScratchFolder
{
    private const int LongestParent = 50;

    public static string Create()
    {
        var preferred = Path.GetTempPath();
        var suits = preferred.Length <= LongestParent && PlainPaths.IsPlain(preferred) && Path.IsPathRooted(preferred);
        var parent = OperatingSystem.IsWindows() || (suits && Directory.Exists(preferred)) ? preferred : "/tmp";
        var path = Path.Join(parent, $"runtests-{Guid.NewGuid().ToString("N")[..12]}");
        try
        {
            // Servers that give up root's rights must be able to pass through it, though not to list it.
            const UnixFileMode mode =
                UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
                | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;
            return OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(path).FullName
                : Directory.CreateDirectory(path, mode).FullName;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UsageException(
                $"cannot make a scratch folder in {parent}: {error.Message}; set TMPDIR to a writable folder");
        }
    }
}
