using System.Net.Sockets;
using RunTests.Engine.Selection;
using RunTests.Engine.Tables;
using RunTests.Format;
using RunTests.Format.Dialects;

namespace RunTests.Engine.Execution;

/// <summary>
/// Code is slow the first time that it runs. While the program under test is asked for its version, the runner has
/// nothing to do, so it goes through the steps of a first test.
/// </summary>
internal static class Rehearsal
{
    private const string Text = """
        <info>
        <keywords>
        a
        </keywords>
        </info>
        <reply>
        <data crlf="headers">
        HTTP/1.1 200 OK
        </data>
        </reply>
        <client>
        <command>
        %HOSTIP
        </command>
        </client>

        """;

    public static void Play(RunTables tables, Dialect dialect)
    {
        if (Environment.ProcessorCount == 1)
        {
            return;
        }
        var file = new TestFile(1, "", Text);
        var parser = tables.Parser(file, dialect, Parameters.None, _ => false);
        _ = (Pace.Of(parser.Outline()), TestVariables.MentionsIn(file), Socket.OSSupportsIPv4);
        parser.Parse(TestVariables.Placeholders(1, "", tables.Kinds), _ => [], TimeProvider.System, out _);
    }
}
