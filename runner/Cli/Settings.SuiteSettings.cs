using RunTests.Runner.SuiteSettings;
using RunTests.Servers.Hosting;

namespace RunTests.Runner.Cli;

/// <summary>What the settings files given with <c>-L</c> ask for.</summary>
internal sealed partial class Settings
{
    /// <summary>As the files state it. Checks read <see cref="Tolerance"/>.</summary>
    public ProxyTolerance StatedTolerance { get; set; } = ProxyTolerance.None;

    /// <summary>With no proxy in between, nothing excuses a difference.</summary>
    public ProxyTolerance Tolerance => Proxy is null ? ProxyTolerance.None : StatedTolerance;

    public List<Export> Exports { get; } = [];

    /// <summary>Which settings file stood in for which Perl file.</summary>
    public List<string> Notices { get; } = [];

    /// <summary>Only one server can listen on a given port, so there is one slot.</summary>
    public bool FixesPorts => Options.Count > 0 && ServerTable.Rows.Any(kind => kind.Variables.Any(Options.ContainsKey));
}
