using System.Net;
using System.Net.Sockets;
using RunTests.Format;
using RunTests.Format.Dialects;
using RunTests.Format.Parsing;
using RunTests.Servers.Hosting;

namespace RunTests.Tests.Support;

/// <summary>One in-process server, armed with a reply, for tests that talk to it over a socket.</summary>
internal sealed class MockRig : IAsyncDisposable
{
    private readonly TempFolder _folder = new();
    private RunContext _run;

    public ServerSet Servers { get; private set; }

    public Exchange Exchange { get; private set; }

    /// <param name="reply">The sections of <c>&lt;reply&gt;</c> for test number 7. They are not preprocessed.</param>
    public static async Task<MockRig> StartAsync(string server, string reply, Dialect dialect = null)
    {
        var rig = new MockRig();
        var root = rig._folder.Path;
        var workspace = new Workspace(root, ".");
        var text = $"<testcase>\n<reply>\n{reply}\n</reply>\n<client>\n</client>\n</testcase>\n";
        rig._run = new RunContext
        {
            StartDirectory = root,
            SourceDirectory = root,
            ScratchDirectory = root,
            Launcher = null,
        };
        rig.Servers = new ServerSet(1, rig._run, TestText.Tables.Kinds);
        rig.Exchange = new Exchange(
            SectionReader.Read(
                7, "test7", dialect ?? Dialect.Unmarked, SourceLine.Split(text), TestText.Tables.Sections),
            workspace);
        await rig.Servers.SelectAsync(server.Split(','), _ => false, workspace);
        await rig.Servers.ArmAsync(rig.Exchange);
        return rig;
    }

    public IPEndPoint Endpoint(string variable) => new(IPAddress.Loopback, int.Parse(Servers.Variable(variable)));

    /// <summary>Sends the pieces, closes the sending side, and returns all that the server answers.</summary>
    public async Task<string> TalkAsync(string variable, params string[] pieces)
    {
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await socket.ConnectAsync(Endpoint(variable));
        await using var stream = new NetworkStream(socket);
        foreach (var piece in pieces)
        {
            await stream.WriteAsync(Latin1.Bytes(piece));
        }
        socket.Shutdown(SocketShutdown.Send);
        using var answer = new MemoryStream();
        await stream.CopyToAsync(answer).WaitAsync(TimeSpan.FromMinutes(1));
        return Latin1.Text(answer.ToArray());
    }

    /// <summary>Ends the test and returns one file of its transcript.</summary>
    public async Task<string> RecordedAsync(string file = Transcript.Server)
    {
        await Servers.DrainAsync(Exchange, TimeSpan.FromMinutes(1));
        Assert.That(Exchange.Fault, Is.Null);
        return Latin1.Text(Exchange.Transcript.Read(file).Span);
    }

    public async ValueTask DisposeAsync()
    {
        Exchange.Dispose();
        await Servers.DrainAsync(Exchange, TimeSpan.Zero);
        await Servers.DisposeAsync();
        await _run.DisposeAsync();
        _folder.Dispose();
    }
}
