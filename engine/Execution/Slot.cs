using RunTests.Engine.Extension;
using RunTests.Engine.Logs;
using RunTests.Format;
using RunTests.Format.Dialects;
using RunTests.Servers.Hosting;

namespace RunTests.Engine.Execution;

/// <summary>A place for one test at a time, with its own log folder and servers.</summary>
/// <param name="alone">The run has no other slot, so this one's log folder is the root itself.</param>
internal sealed class Slot(int number, bool alone, RunSession session) : IAsyncDisposable
{
    private const string ServerFolder = "server";

    private Workspace? _root;
    private Workspace? _numbered;
    private Workspace? _private;
    private NamedOutputs? _outputs;

    /// <summary>Tests log to the root itself, until it holds something that is not the runner's to remove.</summary>
    private bool _hasRoot = alone;

    public int Number => number;

    public ServerSet Servers { get; } = new(number, session.Context, session.Tables.Kinds);

    private string PrivateFolder => $"slot{number}";

    private LogLedger Ledger => session.Logs.Ledger;

    /// <summary>The folders for the next test, with an empty log folder.</summary>
    public Workspace Prepare(Dialect dialect)
    {
        var root = session.Logs.Name;
        if (_hasRoot)
        {
            Directory.CreateDirectory(root);
            TakeOutputs();
            _hasRoot = Ledger.Sweep();
        }
        var logName = _hasRoot ? root : $"{root}/{number}";
        var usable = dialect.LiteralLogFolder
            ? logName == "log"
            : PlainPaths.IsPlain(logName) && !Path.IsPathRooted(logName);
        if (usable && _hasRoot)
        {
            Ledger.Keep(ServerFolder);
            return _root ??= new Workspace(session.Context.StartDirectory, root) { Uses = Ledger.Use };
        }
        Ledger.Keep(usable ? $"{number}" : PrivateFolder);
        var workspace = usable
            ? _numbered ??= new(session.Context.StartDirectory, logName)
            : _private ??= MakePrivateWorkspace();
        Directory.CreateDirectory(workspace.LogDirectory);
        Folders.Empty(workspace.LogDirectory, name => name == ServerFolder);
        return workspace;
    }

    /// <summary>Notes what a test is about to make in the root of the log folder.</summary>
    public void Expect(TestCase test)
    {
        var outputs = new NamedOutputs(test, Latin1.FromSystem(session.Logs.Name));
        _outputs = _hasRoot ? outputs : null;
        outputs.Names.ForEach(Ledger.Use);
        if (_hasRoot)
        {
            // These are named only in command lines.
            var n = test.Number;
            Array.ForEach([$"stdout{n}", $"stderr{n}", $"trace{n}", $"valgrind{n}", TestRun.MemoryLogName], Ledger.Use);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Servers.DisposeAsync();
        if (_outputs is not null && Directory.Exists(session.Logs.Name))
        {
            TakeOutputs();
        }
        if (_private is not null)
        {
            // Tools that walk the tree would follow these links round in circles.
            string[] linking = [_private.WorkingDirectory, Path.GetDirectoryName(_private.WorkingDirectory)!];
            foreach (var folder in linking.Where(Directory.Exists))
            {
                Folders.Empty(folder, name => new FileInfo(Path.Join(folder, name)).LinkTarget is null);
            }
        }
    }

    private void TakeOutputs()
    {
        if (_outputs is not null)
        {
            Ledger.UseAll(_outputs.Explains);
        }
        _outputs = null;
    }

    /// <summary>
    /// A stand-in for the start folder, with a <c>log</c> of its own and links to everything else, and to a build's
    /// folders above.
    /// </summary>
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
        var entries = new DirectoryInfo(from).EnumerateFileSystemInfos("*", new EnumerationOptions());
        foreach (var entry in OperatingSystem.IsWindows() ? [] : entries)
        {
            if (entry.Name != except)
            {
                File.CreateSymbolicLink(Path.Join(into, entry.Name), entry.FullName);
            }
        }
    }
}
