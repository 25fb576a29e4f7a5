using System.Net;
using RunTests.Servers.PingPong;

namespace RunTests.Servers.Ftp;

/// <summary>
/// The FTP mock. Tests that save the replies compare those to USER, PASS, PWD, CWD, TYPE, EPSV, SIZE
/// and RETR byte for byte, so their wording is fixed.
/// </summary>
internal sealed class FtpSession : Session
{
    private readonly FileStore _files;
    private readonly DataChannel _data;
    private readonly Transfers _transfers;

    public FtpSession(ControlChannel control)
        : base(control)
    {
        _files = new FileStore(Test);
        _data = new DataChannel(control);
        _transfers = new Transfers(control, _data, _files);
    }

    protected override string Greeting => Lines.Coded(220, Lines.Banner(Test.Dialect));

    public override async ValueTask DisposeAsync()
    {
        await _data.DisposeAsync();
        await base.DisposeAsync();
    }

    protected override Command? Parse(string line) => CommandParser.Plain(line);

    protected override string Rejection(string line) => "500 That is not a command";

    protected override Task AnswerAsync(Command command) => command.Name switch
    {
        "PASV" or "EPSV" => ListenAsync(extended: command.Name == "EPSV"),
        "PORT" => ConnectAsync(DataAddress.ParsePort(command.Argument)),
        "EPRT" => ConnectAsync(DataAddress.ParseExtended(command.Argument)),
        "LIST" => _transfers.ListAsync(_files.TakeListing()),
        "NLST" => _transfers.ListAsync(StockListings.Names),
        "RETR" => _transfers.RetrieveAsync(command.Argument),
        "STOR" or "APPE" => _transfers.StoreAsync(command.Argument),
        _ => Control.ReplyAsync(OneLineReply(command)),
    };

    private string OneLineReply(Command command) => command.Name switch
    {
        "USER" => "331 We are happy you popped in!",
        "PASS" => "230 Welcome you silly person",
        "TYPE" => "200 I modify TYPE as you wanted",
        "PWD" => $"257 \"{_files.Folder}\" is current directory",
        "CWD" => ChangeFolder(command.Argument),
        "REST" => Restart(command.Argument),
        "SIZE" => _files.SizeOf(command.Argument) is { } size ? $"213 {size}" : Transfers.NoSuchFile,
        "MDTM" => ModificationTime(command.Argument),
        "SYST" => "215 UNIX Type: L8",
        "MKD" => "257 Folder made",
        "RNFR" => "350 Send the new name",
        "RNTO" => "250 Renamed",
        "DELE" or "NOOP" => "200 Done",
        "QUIT" => "221 Goodbye",
        _ => $"500 {command.Verb} is not supported",
    };

    private string ChangeFolder(string path)
    {
        _files.Enter(path);
        return "250 CWD command successful.";
    }

    private string Restart(string offset)
    {
        _transfers.Offset = long.TryParse(offset, out var value) ? value : 0;
        return "350 Offset noted";
    }

    private string ModificationTime(string name) => _files.TimeReplyFor(name) switch
    {
        null => "500 MDTM is not supported",
        var reply when long.TryParse(reply, out var number) && number < 0 => Transfers.NoSuchFile,
        var reply => reply,
    };

    private async Task ListenAsync(bool extended)
    {
        var local = await _data.ListenAsync();
        var reply = extended
            ? $"229 Entering Passive Mode (|||{local.Port}|)"
            : $"227 Entering Passive Mode ({(Script.WrongPassiveAddress ? "1,2,3,4" : "127,0,0,1")},"
                + $"{local.Port >> 8},{local.Port & 0xff})";
        await Control.SendAsync(reply + (Test.Dialect.PassiveReplyLacksCr ? "\n" : "\r\n"));
    }

    private async Task ConnectAsync(IPEndPoint? client)
    {
        await _data.CloseAsync();
        await Control.ReplyAsync(client is null ? "500 That is not an address and a port" : "200 Connecting");
        if (client is not null)
        {
            await _data.ConnectAsync(client);
        }
    }
}
