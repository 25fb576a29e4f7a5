using RunTests.Proxy.Messages;
using RunTests.Proxy.Sockets;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Playing;

/// <summary>Plays the steps of one script, on either side of the proxy.</summary>
internal abstract class Player(Stage stage, CancellationToken cancelled)
{
    private readonly Dictionary<HttpMessage, int> _contentRead = [];

    public Stage Stage => stage;

    public CancellationToken Cancelled => cancelled;

    public abstract Link Link { get; }

    /// <summary>How long a wait may last that the script does not limit.</summary>
    public abstract TimeSpan Patience { get; }

    public bool HasStopped { get; private set; }

    protected abstract TunnelRecord Tunnel { get; }

    public async Task PlayAsync(IEnumerable<Step> steps)
    {
        var peerGone = false;
        foreach (var step in steps)
        {
            Cancelled.ThrowIfCancellationRequested();
            peerGone = (peerGone || (!step.Has(Traits.Gathers) && !await FlushAsync(step.Has(Traits.Trickles))))
                && !step.Has(Traits.Resumes);
            if (!peerGone && !HasStopped)
            {
                await step.Act(this);
            }
            if (HasStopped)
            {
                return;
            }
        }
        await FlushAsync(trickle: false);
    }

    public virtual void Write(byte[] bytes) => Link.Write(bytes);

    /// <summary>Ends the script after this step.</summary>
    public void Stop() => HasStopped = true;

    /// <summary>Ends the script, because a wait was in vain.</summary>
    public virtual void GiveUp(string awaited) => Stop();

    /// <summary>
    /// Reads on in a tunnel, or else in the content of the peer's message, from where the last such read ended.
    /// </summary>
    public async Task ReadOnAsync(Measure measure, string awaited)
    {
        if (Link.IsTunnel)
        {
            await ReadTunnelAsync(measure, awaited);
        }
        else if (!await Link.ReadPartAsync(message => Reaches(message, measure)))
        {
            GiveUp(awaited);
        }
    }

    /// <returns>False if the wait was in vain.</returns>
    public async Task<bool> ReadTunnelAsync(Measure measure, string awaited)
    {
        var (bytes, stalled) = await Link.ReadBytesAsync(measure);
        Tunnel.Add(bytes);
        if (stalled)
        {
            GiveUp(awaited);
        }
        return !stalled;
    }

    /// <summary>Records how the script found the peer's side of its link.</summary>
    public abstract void Found(Ending ending);

    /// <returns>False if the script cannot go on, since its peer has gone.</returns>
    protected abstract Task<bool> FlushAsync(bool trickle);

    private bool Reaches(HttpMessage message, Measure measure)
    {
        var start = _contentRead.GetValueOrDefault(message);
        var count = measure(message.Body.Span[start..]);
        if (count >= 0)
        {
            _contentRead[message] = start + count;
        }
        return count >= 0;
    }
}
