using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.PingPong;

/// <summary>The connection that carries commands and replies. Each command that is read goes into the transcript.</summary>
internal sealed class ControlChannel(Connection connection, Exchange exchange)
{
    public Connection Connection { get; } = connection;

    public Exchange Exchange { get; } = exchange;

    /// <summary>Read afresh for each connection, so counted replies start over.</summary>
    public ServerScript Script { get; } = ServerScriptReader.Read(exchange.Test.Find("reply", "servercmd"));

    /// <summary>The next line without its end, or null when no more will come.</summary>
    public async Task<string?> ReadLineAsync()
    {
        LineStatus status;
        int length;
        while ((status = CommandParser.FindLine(Connection.Buffered, out length)) == LineStatus.Incomplete)
        {
            if (!await Connection.FillAsync())
            {
                Record(Connection.Buffered.Length);
                return null;
            }
        }
        if (status == LineStatus.TooLong)
        {
            Exchange.ReportFault(Connection.Actor, $"a command is over the limit of {Limits.Describe(CommandParser.LongestLine)}");
            return null;
        }
        return Record(length).TrimEnd('\r', '\n');
    }

    /// <summary>Completes when the client has sent more or has closed, or on the token.</summary>
    public async Task WaitForInputAsync(CancellationToken giveUp)
    {
        if (Connection.Buffered.IsEmpty)
        {
            await Connection.FillAsync(giveUp);
        }
    }

    /// <summary>Sends text as it is. A failure is of no interest: what the client sent before it left must still be read.</summary>
    public Task SendAsync(string text) => Pace.SendAsync(Connection, text, Script.SlowControl, Exchange);

    /// <summary>Sends lines in one write, each with CRLF.</summary>
    public Task ReplyAsync(params ReadOnlySpan<string> lines) => SendAsync(Lines.Join(lines));

    private string Record(int length)
    {
        var text = Latin1.Text(Connection.Buffered[..length]);
        if (length > 0)
        {
            Exchange.Transcript.Append(Transcript.Server, Connection.Buffered[..length]);
            Connection.Consume(length);
        }
        return text;
    }
}
