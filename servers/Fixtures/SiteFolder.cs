using RunTests.Servers.Hosting;
using RunTests.Servers.Programs;

namespace RunTests.Servers.Fixtures;

/// <summary>One test's own folder in the document root, so that tests share the fixtures but no files.</summary>
public sealed class SiteFolder : IServer
{
    public const string KindName = "docroot";

    private readonly string _path;

    private SiteFolder(Site site)
    {
        Name = site.NewFolderName();
        _path = Directory.CreateDirectory(Path.Join(site.Root, Name)).FullName;
        if (Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows())
        {
            // Uploads are stored by an unprivileged user. These are the rights of /tmp.
            File.SetUnixFileMode(_path, (UnixFileMode)0b1_111_111_111);
        }
        Variables = new Dictionary<string, string>(site.Variables.IntersectBy(Site.PublicNames, pair => pair.Key))
        {
            ["DOCROOT"] = _path,
            ["DOCPATH"] = $"/{Name}",
            ["HOLDID"] = Name,
        };
    }

    /// <summary>Unique in the run.</summary>
    public string Name { get; }

    public IReadOnlyDictionary<string, string> Variables { get; }

    /// <summary>It serves one test, and the next gets a new one.</summary>
    public bool IsAlive => false;

    internal static string[] Names { get; } = ["DOCROOT", "DOCPATH", "HOLDID", .. Site.PublicNames];

    /// <summary>Makes the test's files readable for the fixtures.</summary>
    public void Publish() => ScratchFolders.Publish(_path);

    public Task ArmAsync(Exchange exchange) => Task.CompletedTask;

    public Task DrainAsync() => Task.CompletedTask;

    public ValueTask DisposeAsync()
    {
        ScratchFolders.Discard(_path);
        return ValueTask.CompletedTask;
    }

    internal static async Task<IServer> CreateAsync(ServerStart start) => new SiteFolder(await Site.OfAsync(start.Run));
}
