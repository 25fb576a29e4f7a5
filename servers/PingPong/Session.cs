using RunTests.Format;

namespace RunTests.Servers.PingPong;

/// <summary>
/// One connection's dialogue: a greeting, then for each command the test's reply or else the protocol's own.
/// </summary>
internal abstract class Session(ControlChannel control) : IAsyncDisposable
{
    protected ControlChannel Control { get; } = control;

    protected ServerScript Script => Control.Script;

    protected TestCase Test => Control.Exchange.Test;

    /// <summary>With its line ends.</summary>
    protected abstract string Greeting { get; }

    public async Task RunAsync()
    {
        await Control.SendAsync(Script.Replies.Greeting ?? Greeting);
        while (await Control.ReadLineAsync() is { } line)
        {
            if (Parse(line) is not { } command)
            {
                await Control.ReplyAsync(Rejection(line));
                await Control.Connection.LingerAsync();
                return;
            }
            if (Script.Delays.TryGetValue(command.Verb, out var delay))
            {
                await Control.Exchange.DelayAsync(delay);
            }
            await (Script.Replies.Take(command) is { } scripted ? Control.SendAsync(scripted) : AnswerAsync(command));
        }
    }

    public virtual ValueTask DisposeAsync() => ValueTask.CompletedTask;

    /// <summary>Null if the line is no command of this protocol.</summary>
    protected abstract Command? Parse(string line);

    /// <summary>The last words to a client whose line is no command.</summary>
    protected abstract string Rejection(string line);

    /// <summary>Does what the protocol does for a command that the test has no reply for.</summary>
    protected abstract Task AnswerAsync(Command command);
}
