using System.Text;

namespace RunTests.Engine.Logs;

/// <summary>
/// The list of what the runner has made in a log folder, so that nothing else there is ever deleted.
/// A name is written before its file is made, so the list is true even after a kill. Its lock keeps a second run out.
/// </summary>
internal sealed class LogLedger : IDisposable
{
    /// <summary>
    /// Starts the line of an entry that appeared during a run and was not the runner's. No name holds it.
    /// </summary>
    private const char Foreign = '/';

    private readonly string _folder;
    private readonly FileStream _file;
    private readonly HashSet<string> _foreign;
    private readonly HashSet<string> _lasting = [];
    private readonly HashSet<string> _passing = [];
    private readonly Lock _lock = new();

    private LogLedger(string folder, FileStream file, HashSet<string> foreign) =>
        (_folder, _file, _foreign) = (folder, file, foreign);

    /// <summary>Removes what the last run made. Null if the folder cannot be had.</summary>
    public static LogLedger? TryOpen(string folder, out string obstacle)
    {
        var path = Path.Join(folder, LogRoot.MarkerName);
        obstacle = "holds files that runtests did not make";
        Directory.CreateDirectory(folder);
        if (!File.Exists(path) && Entries(folder).Any())
        {
            return null;
        }
        FileStream file;
        try
        {
            file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (IOException) when (File.Exists(path))
        {
            obstacle = "is in use by another run";
            return null;
        }
        using var reader = new StreamReader(file, leaveOpen: true);
        var listed = reader.ReadToEnd().Split('\n').ToHashSet();
        var foreign = Entries(folder).Where(name => !listed.Contains(name)).ToHashSet();

        // The runner's own folders could take the name of one that is not its own.
        if (foreign.Any(name => !listed.Contains(Foreign + name) || IsReserved(name)))
        {
            file.Dispose();
            return null;
        }
        Folders.Empty(folder, name => LogRoot.IsMarker(name) || foreign.Contains(name));
        var ledger = new LogLedger(folder, file, foreign);
        ledger.Rewrite();
        return ledger;
    }

    /// <summary>Takes a name for the rest of the run.</summary>
    public void Keep(string name) => Add(_lasting, name);

    /// <summary>Takes a name until the next <see cref="Sweep"/>.</summary>
    public void Use(string name) => Add(_passing, name);

    /// <summary>Takes the entries that a test has made under names that could not be known beforehand.</summary>
    public void UseAll(Predicate<string> madeByTest) => Unknown().FindAll(madeByTest).ForEach(Use);

    /// <summary>Removes the files of the last test. False if that leaves anything that is not the runner's.</summary>
    public bool Sweep()
    {
        lock (_lock)
        {
            Folders.Empty(_folder, name => !_passing.Contains(name) || _lasting.Contains(name));
            _passing.Clear();
            _foreign.UnionWith(Unknown());
            Rewrite();
            return _foreign.Count == 0;
        }
    }

    public void Dispose()
    {
        try
        {
            // A name that was never made is free again for the user.
            var present = Entries(_folder).ToHashSet();
            _foreign.UnionWith(Unknown());
            Array.ForEach([_lasting, _passing, _foreign], names => names.IntersectWith(present));
            Rewrite();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The list as it stands is true too.
        }
        _file.Dispose();
    }

    private static IEnumerable<string> Entries(string folder) =>
        Folders.Names(folder).Where(name => !LogRoot.IsMarker(name));

    private static bool IsReserved(string name) =>
        name.TrimEnd("0123456789".ToCharArray()) is "" or "slot" or "kept" or "server";

    private List<string> Unknown()
    {
        lock (_lock)
        {
            return [.. Entries(_folder).Where(name => !_lasting.Contains(name) && !_passing.Contains(name))];
        }
    }

    private void Add(HashSet<string> names, string path)
    {
        var name = path.Split('/')[0];
        lock (_lock)
        {
            if (name is not ("" or "." or "..") && !LogRoot.IsMarker(name) && !_foreign.Contains(name)
                && names.Add(name) && _file.CanWrite)
            {
                _file.Write(Encoding.UTF8.GetBytes(name + "\n"));
            }
        }
    }

    private void Rewrite()
    {
        var lines = _lasting.Concat(_passing).Concat(_foreign.Select(name => Foreign + name));
        var bytes = Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n");
        _file.Position = 0;
        _file.Write(bytes);
        _file.SetLength(bytes.Length);
    }
}
