namespace RunTests.Servers.PingPong;

/// <summary>What <c>&lt;servercmd&gt;</c> asks of an FTP or mail server.</summary>
internal sealed class ServerScript
{
    public ScriptedReplies Replies { get; } = new();

    /// <summary>How long to wait before answering, by verb.</summary>
    public Dictionary<string, TimeSpan> Delays { get; } = [];

    public bool SlowControl { get; set; }

    public bool SlowData { get; set; }

    /// <summary>Record the size of an upload in place of its bytes.</summary>
    public bool DiscardUploads { get; set; }

    public string[] Capabilities { get; set; } = [];

    /// <summary>The SASL mechanisms to offer.</summary>
    public string[] Mechanisms { get; set; } = [];

    /// <summary>IMAP: what follows a fetched message, before the closing parenthesis.</summary>
    public string AfterFetch { get; set; } = "";

    /// <summary>FTP: report the first download as complete before sending it.</summary>
    public bool EarlyCompletion { get; set; }

    /// <summary>FTP: do not say how large a download is.</summary>
    public bool HideSize { get; set; }

    /// <summary>FTP: the size to announce for a download, if above zero.</summary>
    public long AnnouncedSize { get; set; }

    /// <summary>FTP: name another host in the reply to PASV.</summary>
    public bool WrongPassiveAddress { get; set; }

    /// <summary>FTP: neither make nor accept data connections.</summary>
    public bool NoDataConnection { get; set; }

    /// <summary>FTP: the reply codes for a transfer that has no data connection.</summary>
    public int[] NoDataCodes { get; set; } = [];

    /// <summary>FTP: break off an upload with this reply.</summary>
    public string? UploadRefusal { get; set; }
}
