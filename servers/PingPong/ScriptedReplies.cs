namespace RunTests.Servers.PingPong;

/// <summary>The replies that a test gives in place of a server's own. They hold their line ends.</summary>
internal sealed class ScriptedReplies
{
    private readonly Dictionary<string, string> _byLine = [];
    private readonly Dictionary<string, string> _byVerb = [];
    private readonly Dictionary<string, long> _usesLeft = [];

    public string? Greeting => _byVerb.GetValueOrDefault("welcome");

    public void ForLine(string line, string reply) => _byLine[line] = reply;

    public void ForVerb(string verb, string reply) => _byVerb[verb] = reply;

    /// <summary>Gives a verb back to the server after so many scripted replies. Zero sets no limit.</summary>
    public void Limit(string verb, long uses) => _usesLeft[verb] = uses;

    /// <summary>
    /// The reply to a command, if the test has one. One for the whole line comes before one for the verb.
    /// </summary>
    public string? Take(Command command)
    {
        if (_byLine.TryGetValue(command.Text, out var reply))
        {
            return reply;
        }
        if (_byVerb.TryGetValue(command.Verb, out reply) && _usesLeft.ContainsKey(command.Verb)
            && --_usesLeft[command.Verb] == 0)
        {
            _byVerb.Remove(command.Verb);
        }
        return reply;
    }
}
