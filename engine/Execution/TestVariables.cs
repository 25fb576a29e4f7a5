using System.Text.RegularExpressions;
using RunTests.Engine.Extension;
using RunTests.Format;
using RunTests.Servers.Hosting;
using RunTests.Servers.Tls;

namespace RunTests.Engine.Execution;

/// <summary>Every variable that is not a server's own.</summary>
internal static partial class TestVariables
{
    /// <summary>The value of a variable under <c>--check</c>, when nothing runs.</summary>
    public const string Placeholder = "47";

    /// <summary>The value of a server's variable when that server does not run for the test.</summary>
    private const string NotRunning = "[not running]";

    private static readonly (string Name, Func<Scope, string> Value)[] s_rows =
    [
        ("TESTNUMBER", s => s.File.Number.ToString()),
        ("LOGDIR", s => s.Workspace.LogName),
        ("HOSTIP", s => s.Option("HOSTIP", "127.0.0.1")),
        ("HOST6IP", s => s.Option("HOST6IP", "[::1]")),
        ("CLIENTIP", s => s.Option("CLIENTIP", "127.0.0.1")),
        ("CLIENT6IP", s => s.Option("CLIENT6IP", "[::1]")),
        ("CLIENT6IP-NB", s => s.Option("CLIENT6IP", "[::1]").Trim('[', ']')),
        ("NOLISTENPORT", s => s.Option("NOLISTENPORT", "47")),
        ("PWD", s => s.Pwd),
        ("POSIX_PWD", s => s.PosixPwd),
        ("FILE_PWD", s => s.RootedPwd),
        ("SSH_PWD", s => s.RootedPwd),
        ("SCP_PWD", s => s.PosixPwd),
        ("SFTP_PWD", s => s.RootedPwd),
        ("SRCDIR", s => s.Path(s.Session.Suite.SourceName)),
        ("CERTDIR", s => s.Path(s.CertificateRoot)),
        ("CURL", s => s.Path(s.Session.Client.Path)),
        ("PERL", s => s.Path(s.Session.Tools.Perl ?? throw SkipException.NoPerl())),
        ("LIBTESTS", s => s.Path(s.Session.Tools.LibraryTestBundle)),
        ("RESOLVE", s => s.Session.Tools.Resolver),
        ("VERSION", s => s.Session.Client.Version.Full),
        ("VERNUM", s => s.Session.Client.Version.Number),
        ("DATE", s => s.Session.Started.ToString("yyyy-MM-dd")),
        ("USER", s => s.Option("USER", Environment.UserName)),
        ("DEV_NULL", _ => OperatingSystem.IsWindows() ? "NUL" : "/dev/null"),
        ("H2CVER", _ => "h2c"),
        ("FTPTIME2", s => s.Dialect.FtpTimeout.ToString()),
        ("FTPTIME3", _ => "3"),

        // curl's runner knows these names, and has no server behind them either.
        ("IMAP6PORT", _ => NotRunning),
        ("POP36PORT", _ => NotRunning),
        ("SMTP6PORT", _ => NotRunning),
        ("SMBSPORT", _ => NotRunning),
    ];

    public static IEnumerable<string> Names => s_rows.Select(row => row.Name);

    /// <summary>
    /// The values for one test. Those that its file does not mention are not worked out, unless it includes other
    /// files.
    /// </summary>
    public static async Task<List<KeyValuePair<string, string>>> ForAsync(
        RunSession session, TestFile file, Func<string, bool> mentions, Format.Dialects.Dialect dialect,
        Workspace workspace, ServerSet servers)
    {
        var includes = file.Text.Contains("%includetext");
        bool Needed(string name) => mentions(name) || (includes && name != "PERL");
        var scope = new Scope(
            session, file, dialect, workspace,
            Needed("CERTDIR") ? await SuiteCertificates.RootAsync(session.Context) : "");
        return
        [
            .. session.Tables.Kinds.SelectMany(kind => kind.Variables)
            .Select(name => KeyValuePair.Create(name, NotRunning)),
            .. s_rows.Select(row => KeyValuePair.Create(row.Name, Needed(row.Name) ? row.Value(scope) : NotRunning)),
            .. servers.Variables,
        ];
    }

    /// <summary>Tells whether a file holds a variable, after reading it just once.</summary>
    public static Func<string, bool> MentionsIn(TestFile file)
    {
        var words = new HashSet<string>();
        foreach (var word in Mention().EnumerateMatches(file.Text))
        {
            words.GetAlternateLookup<ReadOnlySpan<char>>().Add(file.Text.AsSpan(word.Index + 1, word.Length - 1));
        }
        var all = $"%{string.Join('%', words)}";
        return name => all.Contains("%" + name, StringComparison.Ordinal);
    }

    public static List<KeyValuePair<string, string>> Placeholders(
        int number, string sourceName, IEnumerable<ServerKind> kinds) =>
    [
        .. kinds.SelectMany(kind => kind.Variables)
        .Concat(Names).Select(name => KeyValuePair.Create(name, Placeholder)),
        new("TESTNUMBER", number.ToString()),
        new("SRCDIR", Latin1.FromSystem(sourceName)),
    ];

    [GeneratedRegex("%[A-Z][A-Z0-9_-]{2,40}")]
    private static partial Regex Mention();

    private sealed record Scope(
        RunSession Session, TestFile File, Format.Dialects.Dialect Dialect, Workspace Workspace, string CertificateRoot)
    {
        public string Pwd => Session.Paths.Absolute(Workspace.WorkingDirectory);

        /// <summary>For a URL, where a Windows drive letter needs a slash before it.</summary>
        public string RootedPwd => Pwd.StartsWith('/') ? Pwd : "/" + Pwd;

        /// <summary>As the POSIX programs of Windows spell it: <c>/c/folder</c>.</summary>
        public string PosixPwd => Pwd is [not '/' and var drive, ':', .. var rest]
            ? $"/{char.ToLowerInvariant(drive)}{rest}"
            : Pwd;

        public string Path(string path) => Session.Paths.For(path, Workspace);

        public string Option(string name, string usual) =>
            Latin1.FromSystem(Session.ClientOptions.Option(name) ?? usual);
    }
}
