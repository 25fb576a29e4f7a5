using System.Collections.Concurrent;
using System.Threading.Channels;

namespace RunTests.Servers.Fixtures.Handlers;

/// <summary>
/// Lets a test stop responses after their first chunk, so that it acts in mid-response however slow the machine is.
/// </summary>
public sealed class ResponseHolds
{
    private readonly ConcurrentDictionary<string, Hold> _open = new();

    /// <summary>From now until the hold is disposed of, responses with this id wait.</summary>
    public Hold Open(string id) => _open[id] = new Hold(() => _open.TryRemove(id, out _));

    /// <summary>Completes when a response may go on.</summary>
    internal Task PassAsync(string id) => _open.TryGetValue(id, out var hold) ? hold.ArriveAsync() : Task.CompletedTask;

    /// <summary>The waiting responses of one test.</summary>
    public sealed class Hold(Action closed) : IDisposable
    {
        private readonly Channel<TaskCompletionSource> _waiting = Channel.CreateUnbounded<TaskCompletionSource>();
        private TaskCompletionSource? _current;

        /// <summary>Lets the response that is held go on, and waits for the next one.</summary>
        public async Task NextAsync(CancellationToken giveUp)
        {
            _current?.TrySetResult();
            _current = await _waiting.Reader.ReadAsync(giveUp);
        }

        /// <summary>Lets all go on.</summary>
        public void Dispose()
        {
            closed();
            _waiting.Writer.TryComplete();
            do
            {
                _current?.TrySetResult();
            }
            while (_waiting.Reader.TryRead(out _current));
        }

        internal Task ArriveAsync()
        {
            var released = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            return _waiting.Writer.TryWrite(released) ? released.Task : Task.CompletedTask;
        }
    }
}
