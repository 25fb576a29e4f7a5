using RunTests.Servers.PingPong;

namespace RunTests.Servers.Ftp;

/// <summary>
/// The fixed folders that wildcard tests download from: the same files listed in the Unix style and in
/// the DOS style. Those tests print the names, modes, times and contents, so none of them may change.
/// </summary>
internal static class WildcardTree
{
    public const string Root = "/fully_simulated";

    private const string UnixFolder = Root + "/UNIX";
    private const string DosFolder = Root + "/DOS";

    private static readonly Entry[] s_dots =
    [
        new(".", "drwxrwxrwx", new(2010, 4, 27, 5, 12, 0)) { Links = 4, FolderSize = 20480 },
        new("..", "drwxrwxrwx", new(2010, 4, 23, 3, 12, 0)) { Links = 4, FolderSize = 20480 },
    ];

    private static readonly Entry[] s_top =
    [
        .. s_dots,
        new("DOS", "drwx--x--x", new(2008, 11, 1, 11, 11, 0)) { Links = 11 },
        new("UNIX", "drwx--x--x", new(2008, 11, 1, 11, 11, 0)) { Links = 11 },
    ];

    private static readonly Entry s_otherText = new(
        "someothertext.txt", "-rw-r--r--", new(2010, 4, 27, 11, 1, 0),
        "Some junk ;-) This file does not really exist.\n");

    /// <summary>Names that a client must neither decode nor take for a path.</summary>
    private static readonly Entry[] s_oddNames =
    [
        s_otherText,
        new("some%2etxt", "-rw-r--r--", new(2010, 4, 17, 11, 1, 0), "percent in file name.\n"),
        new("really/special", "-rw-rw-rw-", new(2010, 1, 17, 11, 1, 0), "slash in the name \n"),
    ];

    private static readonly Entry[] s_files =
    [
        .. s_dots,
        new("chmod1", "-r--r--r--", new(2010, 1, 11, 10, 0, 0), ModeNote("444")),
        new("chmod2", "-rw-rw-rw-", new(2010, 2, 1, 8, 0, 0), ModeNote("666")),
        new("chmod3", "-rwxrwxrwx", new(2010, 2, 1, 8, 0, 0), ModeNote("777")),
        new("chmod4", "d--S--S--t", new(2010, 5, 4, 4, 31, 0)),
        new("chmod5", "d--s--s--T", new(2010, 5, 4, 4, 31, 0)),
        new("empty_file.dat", "-rw-r--r--", new(2010, 4, 27, 11, 1, 0)),
        new("file.txt", "-rw-r--r--", new(2010, 4, 27, 11, 1, 0), "This is content of file \"file.txt\"\n"),
        new("link -> file.txt", "lrwxrwxrwx", new(2010, 1, 6, 4, 42, 0)),
        new("link_absolute -> /data/ftp/file.txt", "lrwxrwxrwx", new(2010, 1, 6, 4, 45, 0)),
        new(".NeXT", "drwxrwxrwx", new(2005, 1, 23, 2, 5, 0)) { Links = 4 },
        s_otherText,
        new("weirddir.txt", "drwxr-xrwx", new(2010, 4, 23, 3, 12, 0)) { Links = 2 },
    ];

    public static string List(string folder) =>
        Lines.Join([.. EntriesOf(folder).Select(entry => folder == DosFolder ? entry.DosLine : entry.UnixLine)]);

    /// <summary>The content of a regular file, or null.</summary>
    public static string? Read(string folder, string name) =>
        EntriesOf(folder).FirstOrDefault(entry => entry.Name == name && !entry.IsFolder)?.Content;

    private static IEnumerable<Entry> EntriesOf(string folder) => folder switch
    {
        Root => s_top,
        Root + "/percent" => s_oddNames,
        UnixFolder => s_files,
        DosFolder => s_files.Where(entry => !entry.IsLink),
        _ => [],
    };

    private static string ModeNote(string mode) => $"This file should have permissions {mode}\n";

    private sealed record Entry(string Name, string Mode, DateTime Time, string Content = "")
    {
        public int Links { get; init; } = 1;

        public int FolderSize { get; init; } = 4096;

        public bool IsFolder => Mode[0] == 'd';

        public bool IsLink => Mode[0] == 'l';

        public string UnixLine =>
            $"{Mode} {Links,4} ftp-default ftp-default {(IsFolder ? FolderSize : Content.Length),7} "
            + $"{Time:MMM} {Time.Day,2} {Time,5:H:mm} {Name}";

        public string DosLine =>
            $"{Time:MM-dd-yy  hh:mmtt} {(IsFolder ? "<DIR>         " : $"{Content.Length}"),20} {Name}";
    }
}
