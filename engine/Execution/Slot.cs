using RunTests.Engine.Logs;
using RunTests.Format.Dialects;
using RunTests.Servers.Hosting;

namespace RunTests.Engine.Execution;

/// <summary>A place for one test at a time, with its own log folder and servers.</summary>
/// <param name="alone">The run has no other slot, so this one's log folder is the root itself.</param>
internal sealed class Slot(int number, bool alone, RunSession session) : IAsyncDisposable
{
    private const string ServerFolder = "server";

    private readonly Dictionary<Workspace, HashSet<string>> _permanent = [];
    private Workspace? _private;

    public int Number => number;

    public ServerSet Servers { get; } = new(number, session.Context, session.Tables.Kinds);

    private string PrivateFolder => $"slot{number}";

    /// <summary>The folders for the next test, with an empty log folder.</summary>
    public Workspace Prepare(Dialect dialect)
    {
        var logName = alone ? session.Logs.Name : $"{session.Logs.Name}/{number}";
        var usable = dialect.LiteralLogFolder ? logName == "log" : PlainPaths.IsPlain(logName) && !Path.IsPathRooted(logName);
        var workspace = usable ? new Workspace(session.Context.StartDirectory, logName) : _private ??= MakePrivateWorkspace();
        Directory.CreateDirectory(workspace.LogDirectory);
        if (!_permanent.TryGetValue(workspace, out var permanent))
        {
            // What is here before the first test, such as a report, is not a test's.
            _permanent[workspace] = permanent = [.. Folders.Names(workspace.LogDirectory), ServerFolder, LogKeeper.FolderName, PrivateFolder];
        }
        Folders.Empty(workspace.LogDirectory, name => permanent.Contains(name) || LogRoot.IsMarker(name));
        return workspace;
    }

    public async ValueTask DisposeAsync()
    {
        await Servers.DisposeAsync();
        if (_private is not null)
        {
            // Tools that walk the tree would follow these links round in circles.
            foreach (var folder in new[] { _private.WorkingDirectory, Path.GetDirectoryName(_private.WorkingDirectory)! }.Where(Directory.Exists))
            {
                Folders.Empty(folder, name => new FileInfo(Path.Join(folder, name)).LinkTarget is null);
            }
        }
    }

    /// <summary>A stand-in for the start folder, with a <c>log</c> of its own and links to everything else, and to a build's folders above.</summary>
    private Workspace MakePrivateWorkspace()
    {
        var start = session.Context.StartDirectory;
        var parent = Path.GetFullPath(Path.Join(session.Logs.Name, PrivateFolder), start);
        var folder = Directory.CreateDirectory(Path.Join(parent, "tests")).FullName;
        LinkAll(start, folder, except: "log");
        if (Directory.Exists(Path.Join(start, "../src")))
        {
            LinkAll(Path.GetFullPath("..", start), parent, except: "tests");
        }
        return new Workspace(folder, "log");
    }

    private static void LinkAll(string from, string into, string except)
    {
        foreach (var entry in OperatingSystem.IsWindows() ? [] : new DirectoryInfo(from).EnumerateFileSystemInfos("*", new EnumerationOptions()))
        {
            if (entry.Name != except)
            {
                File.CreateSymbolicLink(Path.Join(into, entry.Name), entry.FullName);
            }
        }
    }
}
