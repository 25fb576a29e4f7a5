using RunTests.Servers.Hosting;

namespace RunTests.Servers.PingPong;

/// <summary>
/// The connection that carries commands and replies. Each command that is read goes into the transcript.
/// </summary>
internal sealed class ControlChannel(Connection connection, Exchange exchange)
{
    public Connection Connection { get; } = connection;

    public Exchange Exchange { get; } = exchange;

    /// <summary>Read afresh for each connection, so counted replies start over.</summary>
    public ServerScript Script { get; } = ServerScriptReader.Read(exchange.Test.Find("reply", "servercmd"));

    /// <summary>The next line without its end, or null when no more will come.</summary>
    public async Task<string?> ReadLineAsync()
    {
        if (await Connection.ReadMessageAsync(CommandParser.FindLine, Exchange) is { } line)
        {
            Exchange.Transcript.Append(Transcript.Server, line);
            return line.TrimEnd('\r', '\n');
        }
        if (CommandParser.FindLine(Connection.Buffered).Problem is { } problem)
        {
            Exchange.ReportFault(Connection.Actor, problem);
        }
        else if (!Connection.Buffered.IsEmpty)
        {
            Exchange.Transcript.Append(Transcript.Server, Connection.Buffered);
        }
        return null;
    }

    /// <summary>Completes when the client has sent more or has closed, or on the token.</summary>
    public async Task WaitForInputAsync(CancellationToken giveUp)
    {
        if (Connection.Buffered.IsEmpty)
        {
            await Connection.WaitForInputAsync(giveUp);
        }
    }

    /// <summary>
    /// Sends text as it is. A failure is of no interest: what the client sent before it left must still be read.
    /// </summary>
    public Task SendAsync(string text) => Throttle.SendAsync(Connection, text, Script.SlowControl, Exchange);

    /// <summary>Sends lines in one write, each with CRLF.</summary>
    public Task ReplyAsync(params ReadOnlySpan<string> lines) => SendAsync(Lines.Join(lines));
}
