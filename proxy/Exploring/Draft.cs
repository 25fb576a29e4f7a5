using RunTests.Proxy.Judging;

namespace RunTests.Proxy.Exploring;

/// <summary>A request or a response, as the features of an exchange have shaped it.</summary>
internal sealed class MessageDraft
{
    public List<(string Name, string Value)> Fields { get; } = [];

    /// <summary>What stands between the colon and a value, and after the value.</summary>
    public (string Before, string After) Padding { get; set; } = (" ", "");

    /// <summary>As a script's DATA; empty for content of no bytes, and null for none at all.</summary>
    public string? Content { get; set; }

    public int Length { get; set; }

    /// <summary>0 unless the content is chunked.</summary>
    public int ChunkSize { get; set; }

    /// <summary>What follows the size of a chunk.</summary>
    public string ChunkExtension { get; set; } = "";

    /// <summary>A .NET format for the size of a chunk.</summary>
    public string SizeFormat { get; set; } = "x";

    public List<(string Name, string Value)> Trailers { get; } = [];

    /// <summary>How the names of the framing fields are spelt.</summary>
    public Func<string, string> Spelling { get; set; } = name => name;

    public List<string> ConnectionOptions { get; } = [];

    /// <summary>The sender speaks HTTP/1.0.</summary>
    public bool IsOld { get; set; }

    /// <summary>Where its bytes are split into two writes, from 0 to 1; null for one write.</summary>
    public double? Split { get; set; }

    public bool WantsChunks => ChunkSize > 0 || Trailers.Count > 0 || ChunkExtension.Length > 0 || SizeFormat != "x";
}

/// <summary>What becomes of a request's offer to upgrade.</summary>
internal enum Upgrade
{
    None,
    Declined,
    Accepted,
    BackendSpeaksFirst,
    BackendCloses,
    ClientHalfCloses,
}

/// <summary>One request and its response, in terms of messages and not of a wire.</summary>
internal sealed class Draft
{
    private const int FewFields = 40;
    private const int SmallHead = 1200;

    public MessageDraft Request { get; } = new();

    public MessageDraft Response { get; } = new() { Content = "ok", Length = 2 };

    /// <summary>Null for GET, or for POST if there is content.</summary>
    public string? Method { get; set; }

    public string Path { get; set; } = "";

    public bool EndsInSlash { get; set; }

    public string? Query { get; set; }

    public bool IsAbsolute { get; set; }

    public bool ExpectsContinue { get; set; }

    public bool WaitsForContinue { get; set; }

    /// <summary>The next request is sent without waiting for this response.</summary>
    public bool IsPipelined { get; set; }

    public Upgrade Upgrade { get; set; }

    public bool OffersUpgrade => Upgrade != Upgrade.None;

    public bool OpensTunnel => Upgrade > Upgrade.Declined;

    /// <summary>
    /// The type of a response whose parts are each sent once the client has the one before; null for any other.
    /// </summary>
    public string? EventType { get; set; }

    /// <summary>The client checks afterwards what state the connection is in.</summary>
    public bool IsProbed { get; set; }

    public int Status { get; set; } = 200;

    public string Reason { get; set; } = "OK";

    public List<int> Interim { get; } = [];

    /// <summary>The response's content runs until the backend closes.</summary>
    public bool EndsAtClose { get; set; }

    /// <summary>Applies the features, and then gives up whatever would make the exchange invalid.</summary>
    public static Draft Of(IEnumerable<Feature> features, bool isLast)
    {
        var draft = new Draft();
        foreach (var feature in features)
        {
            feature.Apply(draft);
        }
        draft.SettleRequest(isLast);
        draft.SettleResponse();
        return draft;
    }

    private static void DropChunks(MessageDraft message)
    {
        (message.ChunkSize, message.ChunkExtension, message.SizeFormat) = (0, "", "x");
        message.Trailers.Clear();
    }

    private bool MayBeRefused() => Liberties.DecodesToNonText(Path + Query)
        || Request.Fields.Count > FewFields
        || Request.Fields.Sum(field => field.Value.Length) + (Path + Query).Length > SmallHead;

    private void SettleRequest(bool isLast)
    {
        var request = Request;
        Path += EndsInSlash ? "/" : "";
        var closes = request.ConnectionOptions.Contains("close");
        request.ConnectionOptions.RemoveAll(option => closes && option == "keep-alive");
        if (request.IsOld)
        {
            DropChunks(request);
            ExpectsContinue = false;
        }
        if (request.Content is null && (request.WantsChunks || ExpectsContinue))
        {
            (request.Content, request.Length) = ("data", 4);
        }
        Method ??= request.Content is null ? "GET" : "POST";
        if (Method is "HEAD" or "TRACE")
        {
            DropChunks(request);
            (request.Content, request.Length) = (null, 0);
        }

        // RFC 9110 8.6: a method that gives content a meaning says how much there is.
        request.Content ??= Method is "POST" or "PUT" or "PATCH" ? "" : null;
        ExpectsContinue &= request.Length > 0;
        WaitsForContinue &= ExpectsContinue;
        var isPlainGet = isLast && Method == "GET" && request is { Content: null, IsOld: false }
            && !closes && !MayBeRefused();
        Upgrade = isPlainGet ? Upgrade : Upgrade.None;
        EventType = isPlainGet && !OffersUpgrade ? EventType : null;
        IsPipelined &= !isLast && !request.IsOld && !WaitsForContinue && !closes;
        IsProbed &= isLast && !OffersUpgrade;
    }

    private void SettleResponse()
    {
        var response = Response;
        if (response.IsOld)
        {
            Interim.Clear();
        }
        if (Status is 204 or 205)
        {
            (response.Content, response.Length) = (Status == 204 ? null : "", 0);
        }
        EndsAtClose &= Method != "HEAD" && Status is not (204 or 205);
        if (response.IsOld || EndsAtClose || Method == "HEAD" || Status is 204 or 205)
        {
            DropChunks(response);
        }
        if (EndsAtClose && !response.IsOld && !response.ConnectionOptions.Contains("close"))
        {
            response.ConnectionOptions.Add("close");
        }
    }
}
