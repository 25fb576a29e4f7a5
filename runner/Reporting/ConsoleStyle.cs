namespace RunTests.Runner.Reporting;

/// <summary>How the console shows events.</summary>
/// <param name="Short"><c>-s</c>, and <c>-am</c> too.</param>
/// <param name="Automake"><c>-am</c>.</param>
/// <param name="Statistics"><c>-r</c>, and <c>-rf</c> too.</param>
/// <param name="FullStatistics"><c>-rf</c>.</param>
/// <param name="ShowWire"><c>-d</c>: show every test's traffic.</param>
/// <param name="GitHub">GitHub Actions reads the output, and would obey commands in it.</param>
internal sealed record ConsoleStyle(
    bool Short = false, bool Automake = false, bool Verbose = false, bool Statistics = false,
    bool FullStatistics = false, bool ShowWire = false, bool GitHub = false);
