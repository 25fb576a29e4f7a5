using RunTests.Format.Dialects;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Http;

/// <summary>
/// Chooses the part that answers a request, from its number, its credentials and the replies before it.
/// </summary>
internal sealed class PartSelector
{
    private int? _negotiated;
    private DocumentNumber? _bounced;

    public int Choose(RequestHead head, DocumentNumber asked, Dialect dialect)
    {
        // Tests of chunked uploads rely on credentials not counting, and step on with swsbounce.
        var part = head.IsChunked ? asked.Part : ByCredentials(head, asked.Part);
        return _bounced is { } previous && previous.Test == asked.Test
            && (dialect.BouncesAnyPart || previous.Part == part)
            ? previous.Part + 1
            : part;
    }

    /// <summary>Notes what was sent. After a reply that says <c>swsbounce</c> comes the next part.</summary>
    public void Sent(DocumentNumber document, bool bounces) => _bounced = bounces ? document : null;

    private int ByCredentials(RequestHead head, int part)
    {
        const int firstAuthenticated = 1000;
        if (head.Mentions("Authorization: Negotiate"))
        {
            _negotiated = (_negotiated ?? part) + 1;
            return _negotiated.Value;
        }

        // The twelfth character of an NTLM message in base64 tells its type.
        return head.Mentions("Authorization: Digest") ? part + firstAuthenticated
            : head.Mentions("Authorization: NTLM TlRMTVNTUAAD") ? part + firstAuthenticated + 2
            : head.Mentions("Authorization: NTLM TlRMTVNTUAAB") ? part + firstAuthenticated + 1
            : head.Mentions("Authorization: Basic") && part >= firstAuthenticated ? part + 1
            : part;
    }
}
