namespace RunTests.FaultyProxy;

/// <summary>Spoils a request that is sent a second time, if a fault says so.</summary>
internal sealed class Resender(Message request, HashSet<Fault> faults)
{
    /// <summary>A backend closed a pooled connection without a word.</summary>
    public void Retry()
    {
        if (faults.Contains(Fault.RetrySendsEmptyContent))
        {
            Replace([]);
        }
        if (faults.Contains(Fault.RetryDoublesFirstPiece))
        {
            Replace([.. request.Body.Take(512), .. request.Body]);
        }
    }

    /// <summary>A backend refused the connection.</summary>
    public void FailOver()
    {
        if (faults.Contains(Fault.FailoverSendsOnlyHead))
        {
            request.Body = [];
        }
        if (faults.Contains(Fault.FailoverTrimsContent))
        {
            Replace([.. request.Body.Skip(512)]);
        }
    }

    private void Replace(byte[] content)
    {
        request.Body = content;
        request.Frame(mayChunk: true);
    }
}
