using RunTests.Servers.Hosting;
using RunTests.Servers.PingPong;

namespace RunTests.Servers.Ftp;

/// <summary>The FTP commands that use the data connection.</summary>
internal sealed class Transfers(ControlChannel control, DataChannel data, FileStore files)
{
    public const string NoSuchFile = "550 No such file";

    private const string Complete = "226 File transfer complete";

    /// <summary>
    /// How long a client may keep a finished data connection open before it is told of the end anyway.
    /// </summary>
    private static readonly TimeSpan s_closePatience = TimeSpan.FromSeconds(2);

    private bool _completeEarly = control.Script.EarlyCompletion;

    /// <summary>
    /// From REST. It lowers the size that the next download announces; the test supplies just the bytes to send.
    /// </summary>
    public long Offset { get; set; }

    public async Task ListAsync(string listing)
    {
        await control.ReplyAsync("150 Listing follows");
        if (await OpenAsync() is { } connection)
        {
            await SendAsync(connection, listing);
            await control.ReplyAsync("226 Listing complete");
        }
    }

    public async Task RetrieveAsync(string name)
    {
        if (await OpenAsync() is not { } connection)
        {
            return;
        }
        if (files.Read(name) is not { } file)
        {
            await control.ReplyAsync(NoSuchFile);
            return;
        }
        var opening = $"150 Binary data connection for {file.Label} {DescribeSize(file.Content.Length - Offset)}.";
        var early = _completeEarly;
        (Offset, _completeEarly) = (0, false);
        await (early ? control.ReplyAsync(opening, Complete) : control.ReplyAsync(opening));
        await SendAsync(connection, file.Content);
        if (!early)
        {
            await control.ReplyAsync(Complete);
        }
    }

    public async Task StoreAsync(string name)
    {
        if (await OpenAsync() is not { } connection)
        {
            return;
        }
        await control.ReplyAsync("125 Send the file");
        var upload = new Upload(name, control);
        var refusal = control.Script.UploadRefusal;
        while (await connection.FillAsync())
        {
            upload.Take(connection, connection.Buffered.Length);
            if (refusal is not null)
            {
                break;
            }
        }
        upload.Finish();
        await data.CloseAsync();
        await control.ReplyAsync(refusal ?? Complete);
    }

    private string DescribeSize(long size) => control.Script switch
    {
        { HideSize: true } => "of unknown size",
        { AnnouncedSize: > 0 and var announced } => $"({announced} bytes)",
        _ => $"({size} bytes)",
    };

    /// <summary>
    /// Without a connection the client hears only what the test asks for, which by default is nothing.
    /// </summary>
    private async Task<Connection?> OpenAsync()
    {
        var connection = await data.OpenAsync();
        if (connection is null)
        {
            var replies = control.Script.NoDataCodes
                .Select(code => code == 150 ? "150 Connecting" : $"{code} No data connection");
            await control.ReplyAsync([.. replies]);
        }
        return connection;
    }

    private async Task SendAsync(Connection connection, string content)
    {
        await Throttle.SendAsync(connection, content, control.Script.SlowData, control.Exchange);
        await connection.CloseSendAsync();

        // Some curl releases fail an active transfer if they read its first and last replies together.
        // A client that has closed the data connection has read the first.
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(control.Exchange.ClientGone);
        patience.CancelAfter(s_closePatience);
        while (await connection.FillAsync(patience.Token))
        {
            connection.Consume(connection.Buffered.Length);
        }
        await data.CloseAsync();
    }
}
