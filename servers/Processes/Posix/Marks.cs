using System.IO.Enumeration;
using RunTests.Format;

namespace RunTests.Servers.Processes.Posix;

/// <summary>
/// Tells a run's processes from all others on Linux, even after they left their session, changed
/// user or overwrote their environment. The mark is the soft limit on file locks: every descendant
/// inherits it, <c>/proc</c> shows it, and the kernel has not enforced it since Linux 2.4.
/// It has 19 digits, ten random ones for the run and nine that count its children.
/// </summary>
internal sealed class Marks
{
    /// <summary>What a process has that belongs to no run.</summary>
    public const ulong None = ulong.MaxValue;

    /// <summary>How the limit's line starts in <c>/proc/PID/limits</c>.</summary>
    public const string Label = "Max file locks";

    private const int FileLocks = 10;
    private const ulong MarksInARun = 1_000_000_000;

    // The limit belongs to the whole process, so its lock must too.
    private static readonly Lock s_wearing = new();

    private static readonly Libc.Limit? s_original =
        OperatingSystem.IsLinux() && Environment.Is64BitProcess
            && Libc.GetLimit(FileLocks, out var limit) == 0 && limit.Hard == None
            ? limit
            : null;

    private ulong _issued;

    /// <summary>The first ten digits of this run's marks.</summary>
    public ulong Run { get; } = (ulong)Random.Shared.NextInt64(1_000_000_000, 9_000_000_000);

    public ulong Next() => (Run * MarksInARun) + (Interlocked.Increment(ref _issued) % MarksInARun);

    /// <summary>
    /// Gives the runner a mark while it spawns. Marking the child afterwards would miss one that forks at once.
    /// </summary>
    public static Worn Wear(ulong mark) => new(mark);

    /// <summary>Kills every process that bears one mark.</summary>
    public static void Kill(ulong mark) => KillAll(found => found == mark);

    /// <summary>Kills every process of the run.</summary>
    public void KillRun() => KillAll(found => found / MarksInARun == Run);

    private static void KillAll(Func<ulong, bool> ours)
    {
        if (s_original is null || !Directory.Exists("/proc"))
        {
            return;
        }

        // A process may fork while we look, so look again until no new one turns up.
        const int mostPasses = 100;
        HashSet<int> killed = [Environment.ProcessId];
        for (int pass = 0, known = 0; killed.Count > known && pass < mostPasses; pass++)
        {
            known = killed.Count;
            var ids = new FileSystemEnumerable<int>("/proc", (ref entry) => int.TryParse(entry.FileName, out var id) ? id : 0);
            foreach (var id in ids)
            {
                if (id > 0 && ours(Of(id)) && killed.Add(id))
                {
                    _ = Libc.Kill(id, Libc.SigKill);
                }
            }
        }
    }

    /// <summary>One call is ten times quicker than the file, but needs more rights over a process than a signal does.</summary>
    private static unsafe ulong Of(int id) => Libc.GetLimitOf(id, FileLocks, null, out var limit) == 0 ? limit.Soft
        : Libc.Kill(id, 0) == 0 ? Read($"/proc/{id}")
        : None;

    private static ulong Read(string folder)
    {
        try
        {
            using var file = File.OpenHandle(Path.Join(folder, "limits"));
            Span<byte> buffer = stackalloc byte[4096];
            var text = Latin1.Text(buffer[..RandomAccess.Read(file, buffer, 0)]);
            var start = text.IndexOf(Label, StringComparison.Ordinal);
            var value = start < 0 ? "" : text.AsSpan(start + Label.Length).TrimStart(' ');
            return ulong.TryParse(value[..Math.Max(value.IndexOf(' '), 0)], out var mark) ? mark : None;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It has ended, or it is hidden from us and so not ours.
            return None;
        }
    }

    /// <summary>The time during which the runner bears a mark.</summary>
    public readonly ref struct Worn
    {
        public Worn(ulong mark)
        {
            if (s_original is { } original)
            {
                s_wearing.Enter();
                _ = Libc.SetLimit(FileLocks, original with { Soft = mark });
            }
        }

        [System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1822",
            Justification = "A using statement needs an instance method.")]
        public void Dispose()
        {
            if (s_original is { } original)
            {
                _ = Libc.SetLimit(FileLocks, original);
                s_wearing.Exit();
            }
        }
    }
}
