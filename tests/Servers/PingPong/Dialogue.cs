using RunTests.Format.Dialects;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.PingPong;

/// <summary>Holds a whole conversation with a mock at once.</summary>
internal static class Dialogue
{
    private const int LongestGreeting = 6;

    /// <summary>The lines that follow the greeting. Commands are separated by semicolons.</summary>
    public static async Task<string[]> RepliesAsync(string server, string reply, string commands, Dialect dialect = null)
    {
        await using var rig = await MockRig.StartAsync(server, reply, dialect);
        var answer = await rig.TalkAsync(Port(server), commands.Replace(";", "\r\n") + "\r\n");
        await rig.RecordedAsync();
        return answer.Split("\r\n")[(server is "ftp" or "smtp" ? LongestGreeting - 1 : LongestGreeting)..^1];
    }

    public static string Port(string server) => $"{server.ToUpperInvariant()}PORT";

    public static string Commands(string lines) => $"<servercmd>\n{lines}\n</servercmd>\n";
}
