namespace RunTests.Proxy.Http2.Links;

/// <summary>What a link in HTTP/2 offers to the steps that send frames.</summary>
internal interface IFramedLink
{
    /// <summary>The field block that the script is putting together.</summary>
    BlockDraft Draft { get; }

    /// <summary>The stream that the script has turned to; null if it has none yet.</summary>
    Channel? Current { get; }

    /// <summary>Gives the connection, with all that the script wrote before gathered on it.</summary>
    Task<Endpoint> TakeOverAsync();
}
