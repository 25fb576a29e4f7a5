using System.Text.RegularExpressions;
using RunTests.Format;

namespace RunTests.Servers.PingPong;

/// <summary>
/// Reads <c>&lt;servercmd&gt;</c>. Lines that start with another word are left to the test's other servers.
/// </summary>
internal sealed partial class ServerScriptReader(ServerScript script, Section section, SourceLine line)
{
    /// <exception cref="TestFormatException">A command lacks an argument that it needs.</exception>
    public static ServerScript Read(Section? section)
    {
        var script = new ServerScript();
        foreach (var line in section?.Lines ?? [])
        {
            // Spaces at the end may be part of a reply.
            var (keyword, argument) = Command.SplitWord(line.Text.TrimStart(' ', '\t').TrimEnd('\r', '\n'));
            new ServerScriptReader(script, section!, line).Apply(keyword, argument);
        }
        return script;
    }

    private static string[] Words(string text) => [.. Word().Matches(text).Select(match => match.Groups["word"].Value)];

    private void Apply(string keyword, string argument)
    {
        var (verb, amount) = Command.SplitWord(argument);
        switch (keyword)
        {
            case "REPLY": AddReply(argument, "\r\n"); break;
            case "REPLYLF": AddReply(argument, "\n"); break;
            case "COUNT": script.Replies.Limit(verb, Number(amount, "COUNT RETR 1")); break;
            case "DELAY": script.Delays[verb] = Seconds(Number(amount, "DELAY CWD 2")); break;
            case "SLOWDOWN": (script.SlowControl, script.SlowData) = (true, true); break;
            case "SLOWDOWNDATA": (script.SlowControl, script.SlowData) = (false, true); break;
            case "NOSAVE": script.DiscardUploads = true; break;
            case "CAPA": script.Capabilities = Words(argument); break;
            case "AUTH": script.Mechanisms = Words(argument); break;
            case "POSTFETCH": script.AfterFetch = argument; break;
            case "RETRWEIRDO": script.EarlyCompletion = true; break;
            case "RETRNOSIZE": script.HideSize = true; break;
            case "RETRSIZE": script.AnnouncedSize = Number(argument, "RETRSIZE 512"); break;
            case "PASVBADIP": script.WrongPassiveAddress = true; break;
            case "NODATACONN": WithholdData(); break;
            case "NODATACONN150": WithholdData(150); break;
            case "NODATACONN421": WithholdData(150, 421); break;
            case "NODATACONN425": WithholdData(150, 425); break;
            case "STOR":
                script.UploadRefusal = argument.Length > 0
                ? argument
                : throw Malformed("a reply", "STOR 552 no room"); break;
        }
    }

    /// <summary>No test runs for a day, and a timer cannot wait for every number of seconds.</summary>
    private static TimeSpan Seconds(long count) => TimeSpan.FromSeconds(Math.Min(count, 24 * 60 * 60));

    private void WithholdData(params int[] codes) => (script.NoDataConnection, script.NoDataCodes) = (true, codes);

    private void AddReply(string argument, string lineEnd)
    {
        var match = Reply().Match(argument);
        if (!match.Success)
        {
            throw Malformed("a command and a reply", "REPLY CWD 550 no such folder");
        }
        var reply = Escapes.Expand(match.Groups["reply"].Value) + lineEnd;
        if (match.Groups["line"].Success)
        {
            script.Replies.ForLine(match.Groups["line"].Value, reply);
        }
        else
        {
            script.Replies.ForVerb(match.Groups["verb"].Value, reply);
        }
    }

    private long Number(string text, string example) =>
        long.TryParse(text, out var number) && number >= 0 ? number : throw Malformed("a whole number", example);

    private TestFormatException Malformed(string need, string example) =>
        section.Error(
            $"{Command.SplitWord(example).First} in <servercmd> needs {need}", $"for example: {example}", line);

    [GeneratedRegex("""\A(?:"(?<line>[^"]+)"|(?<verb>[^ ]*)) (?<reply>.*)""", RegexOptions.Singleline)]
    private static partial Regex Reply();

    [GeneratedRegex("""(?:"(?<word>[^"]*)"|(?<word>[^ ]+))""")]
    private static partial Regex Word();
}
