using RunTests.Runner.Commands;
using RunTests.Runner.Options;

namespace RunTests.Runner.Install;

/// <summary><c>runtests(1)</c>, in roff.</summary>
internal static class ManualPage
{
    private static readonly (string, string)[] s_environment =
    [
        ("srcdir", "the suite's source folder, whose subfolder data holds the tests"),
        ("TFLAGS", "more arguments, if the last one is the literal word $TFLAGS"),
    ];

    private static readonly (string, string)[] s_exitCodes =
    [
        ($"{ExitCode.Success}", "every test that counts passed"),
        ($"{ExitCode.Failure}", "a test failed, or too few ran"),
        ($"{ExitCode.Usage}", "the run could not start as asked"),
        ($"{ExitCode.SignalBase}+N", "the run was interrupted by signal N"),
    ];

    public static string Write(IReadOnlyList<FlagGroup> groups) => $"""
        .TH RUNTESTS 1 "" "runtests {HelpCommand.Version}" "User Commands"
        .SH NAME
        runtests \- run data-driven tests of network programs
        .SH SYNOPSIS
        .B runtests
        .RI [ options ]
        .RI [ selection ...]
        .SH DESCRIPTION
        .B runtests
        runs test files in the format of curl's suite.
        For each it starts the servers that the file names, runs its command, and checks what was sent and received.
        It takes the flags of curl's
        .BR runtests.pl ,
        and can put a proxy under test.
        .PP
        The suite is the folder given with
        .BR "\-o TESTDIR=" ,
        else
        .IR $srcdir/data ,
        else
        .IR ./data ,
        else the bundled one.
        .SH SELECTIONS
        {List(HelpCommand.Selections)}
        .SH OPTIONS
        {string.Join('\n', groups.Select(group => $".SS {Escape(group.Task)}\n{List(group.Flags.Select(flag => (flag.Usage, flag.Help)))}"))}
        .SH ENVIRONMENT
        {List(s_environment)}
        .SH EXIT STATUS
        {List(s_exitCodes)}
        .SH EXAMPLES
        {List(HelpCommand.Examples)}
        .SH SEE ALSO
        .BR curl (1).
        The full manual is in
        .IR share/doc/runtests ,
        beside the folder of this page.
        """;

    private static string List(IEnumerable<(string Term, string Meaning)> rows) =>
        string.Join('\n', rows.Select(row => $".TP\n\\fB{Escape(row.Term)}\\fR\n\\&{Escape(row.Meaning)}"));

    /// <summary>Left alone, roff would set these as typographic marks that no shell understands.</summary>
    private static string Escape(string text) =>
        text.Replace("\\", @"\e").Replace("-", @"\-").Replace("'", @"\(aq").Replace("~", @"\(ti");
}
