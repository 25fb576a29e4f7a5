using RunTests.Engine;
using RunTests.Format;
using RunTests.Servers;

namespace RunTests.Runner.Options;

/// <summary>The names that <c>-o</c> accepts.</summary>
internal static class OptionVariables
{
    public static IEnumerable<string> Names =>
    [
        "TESTDIR", "srcdir", "LOGDIR", "CURL", "CURLINFO", "LIBDIR", "UNITDIR", "TUNITDIR", "SRVDIR",
        "perl", "valgrind", "gdb",
        "HOSTIP", "HOST6IP", "CLIENTIP", "CLIENT6IP", "NOLISTENPORT", "USER",
        "GNUTLSSERV", .. Servers.Fixtures.FixtureKinds.Programs.Select(name => name.ToUpperInvariant()),
        .. ServerTable.Rows.SelectMany(kind => kind.Variables)
        .Where(name => name.EndsWith("PORT", StringComparison.Ordinal)),
    ];

    public static void Assign(Settings settings, string assignment)
    {
        if (assignment.Split('=', 2) is not [{ Length: > 0 } name, { Length: > 0 } value])
        {
            throw new UsageException($"-o needs NAME=VALUE, not '{assignment}'");
        }
        if (!Names.Contains(name))
        {
            var advice = Spelling.Nearest(name, Names) is { } nearest
                ? $"did you mean {nearest}?"
                : "the manual's page on the command line lists them";
            throw new UsageException($"-o cannot set {name}; {advice}");
        }
        if (name.EndsWith("PORT", StringComparison.Ordinal) && !ushort.TryParse(value, out _))
        {
            throw new UsageException($"-o {name} needs a port number, not '{value}'");
        }
        settings.Options[name] = value;
    }
}
