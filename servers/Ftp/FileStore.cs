using System.Text.RegularExpressions;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Ftp;

/// <summary>A file to download, and how the reply to RETR names it.</summary>
internal sealed record StoredFile(string Label, string Content);

/// <summary>
/// The files that an FTP session sees. Every folder exists. A file exists if its name holds the
/// test's number, except below <see cref="WildcardTree"/>, which has files of its own.
/// </summary>
internal sealed partial class FileStore(TestCase test)
{
    private readonly List<string> _path = [];
    private bool _enteredTestFolder;

    public string Folder => "/" + string.Join('/', _path);

    private bool InWildcardTree => Folder.StartsWith(WildcardTree.Root, StringComparison.Ordinal);

    public void Enter(string path)
    {
        if (TestFolder().IsMatch(path))
        {
            _enteredTestFolder = true;
            return;
        }
        if (path.StartsWith('/'))
        {
            _path.Clear();
        }
        foreach (var step in path.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            if (step != "..")
            {
                _path.Add(step);
            }
            else if (_path.Count > 0)
            {
                _path.RemoveAt(_path.Count - 1);
            }
        }
    }

    /// <summary>What LIST sends. Entering <c>test-N</c> counts for one listing only.</summary>
    public string TakeListing()
    {
        var fromTest = _enteredTestFolder || !test.Dialect.StockListings;
        _enteredTestFolder = false;
        return InWildcardTree ? WildcardTree.List(Folder)
            : fromTest ? test.Reply("data").Replace("\r\n", "\n").Replace("\n", "\r\n")
            : StockListings.Long;
    }

    public StoredFile? Read(string name)
    {
        if (InWildcardTree)
        {
            return WildcardTree.Read(Folder, name) is { } simulated ? new StoredFile(name, simulated) : null;
        }
        if (PartIn(NumberAtEnd().Match(name)) is not { } part)
        {
            return null;
        }
        var section = DocumentNumber.SectionOf(part);
        var content = test.Reply(section);
        var exists = content.Length > 0 || test.Find("reply", section)?.Has("sendzero") == true;
        return exists ? new StoredFile($"{test.Number} ({(part == 0 ? "" : part)})", content) : null;
    }

    /// <summary>
    /// The test's <c>&lt;size&gt;</c>, or else the length of the data. Null if there is no such file.
    /// </summary>
    public long? SizeOf(string name)
    {
        if (InWildcardTree)
        {
            return WildcardTree.Read(Folder, name)?.Length;
        }
        if (PartIn(LastNumber().Match(name)) is not { } part)
        {
            return null;
        }
        if (test.Find("reply", "size") is { } section && section.Entries.Any())
        {
            return StatedSize(section) is >= 0 and var stated ? stated : null;
        }
        return test.Reply(DocumentNumber.SectionOf(part)).Length is > 0 and var length ? length : null;
    }

    /// <summary>The test's <c>&lt;mdtm&gt;</c>, if it has one and the name is just a number of this test.</summary>
    public string? TimeReplyFor(string name) =>
        PartIn(OnlyNumber().Match(name)) is null ? null : test.Entries("reply", "mdtm").FirstOrDefault();

    private static long StatedSize(Section section)
    {
        var line = section.Entries.First();
        return long.TryParse(line.Text, out var size)
            ? size
            : throw section.Error(
                "<size> must hold a whole number", "give the size in bytes, or -1 for a missing file", line);
    }

    private int? PartIn(Match number) => DocumentNumber.OwnPartIn(number.ValueSpan, test.Number);

    [GeneratedRegex(@"\Atest-[0-9]")]
    private static partial Regex TestFolder();

    /// <summary>The name's first number must end it, unless it is long enough to pick a numbered section.</summary>
    [GeneratedRegex(@"\A[^0-9]*(?:[0-9]+\z|[0-9]{5,})")]
    private static partial Regex NumberAtEnd();

    [GeneratedRegex(@"[0-9]+/?\z", RegexOptions.RightToLeft)]
    private static partial Regex LastNumber();

    [GeneratedRegex(@"\A[0-9]+\z")]
    private static partial Regex OnlyNumber();
}
