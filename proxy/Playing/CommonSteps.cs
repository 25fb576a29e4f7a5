using RunTests.Format;
using RunTests.Proxy.Scripts;
using RunTests.Proxy.Sockets;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Playing;

/// <summary>The steps that the client and the backends have in common.</summary>
internal static class CommonSteps
{
    private const int LongestPause = 600_000;

    public static StepRule[] Rows { get; } =
    [
        new(">", Side.Both, words => [DatedLine(words) ?? Step.Send(words, Line(words))]),
        new("send", Side.Both, words => [Step.Send(words, Payload.Read(words))]),
        new("body", Side.Both, Body),
        new("chunked", Side.Both, Chunked),
        new("chunk", Side.Both, Chunk),
        new("last-chunk", Side.Both, words => [Step.Send(words, Payload.Of("0\r\n"))]),
        new("trickle", Side.Both, words => [new(words, _ => Task.CompletedTask, Traits.Trickles)]),
        new("pause", Side.Both, Pause),
        new("signal", Side.Both, Signal),
        new("await", Side.Both, Await),
        new("read content", Side.Both, ReadContent),
        new("read until", Side.Both, ReadUntil),
        new("read all", Side.Both, words => [new(words, ReadAllAsync)]),
        new("stop reading", Side.Both, words => [new(words, player => player.Link.HoldAsync())]),
        new("wait closed", Side.Both, WaitClosed),
    ];

    /// <summary><c>read SIZE</c>, if a size is next.</summary>
    public static Step? ReadBytes(Words words) => words.OptionalNumber("a count of bytes", Payload.Largest) is { } count
        ? new(words, player => player.ReadTunnelAsync(Measures.Count(count), "the bytes of the tunnel"))
        : null;

    /// <summary>Reads the word that limits a wait. Null if there is none, so that the wait must succeed.</summary>
    public static Func<Stage, TimeSpan>? ReadLimit(Words words) => words.AtEnd ? null
        : words.OneOf("a limit on the wait", ["briefly", "awhile"]) == "briefly" ? _ => Stage.Briefly
        : stage => stage.Awhile;

    /// <summary>Null unless the line is a field whose value is a relative date.</summary>
    private static Step? DatedLine(Words words)
    {
        if (words.Left.Split(": ", 2) is not [var name, var value] || RelativeDate.Read(value, words) is not { } date)
        {
            return null;
        }
        words.Rest("the line");
        return Step.Do<Player>(
            words, player => player.Write(Latin1.Bytes($"{name}: {date.From(player.Stage.Now)}\r\n")), Traits.Gathers);
    }

    private static Payload Line(Words words) =>
        Payload.Of((words.AtEnd ? "" : Payload.Unescape(words.Rest("the line"), words)) + "\r\n");

    private static Step[] Body(Words words)
    {
        var content = Payload.Read(words);
        return [Step.Send(words, content.LengthField()), Step.Send(words, content)];
    }

    private static Step[] Chunked(Words words)
    {
        var size = words.Number("a chunk size", 1, Payload.Largest);
        return [Step.Send(words, Payload.Read(words).InChunks(size))];
    }

    private static Step[] Chunk(Words words)
    {
        var content = Payload.Read(words);
        var size = new Payload(() => Latin1.Bytes($"{content.Bytes.Length:x}\r\n"));
        return [Step.Send(words, size), Step.Send(words, content), Step.Send(words, Payload.Of("\r\n"))];
    }

    private static Step[] Pause(Words words)
    {
        var time = TimeSpan.FromMilliseconds(words.Number("a time in milliseconds", 0, LongestPause));
        return [new(words, PauseAsync) { Lasts = time }];

        Task PauseAsync(Player player)
        {
            if (time.TotalSeconds >= 1)
            {
                player.Stage.Note("the script", $"paused for {(int)time.TotalMilliseconds} ms");
            }
            return Task.Delay(time, player.Cancelled);
        }
    }

    private static Step[] Signal(Words words)
    {
        var name = words.Next("the name of the signal");
        return [Step.Do<Player>(words, player => player.Stage.Signals.Raise(name)) with { Raises = name }];
    }

    private static Step[] Await(Words words)
    {
        var name = words.Next("the name of the signal");
        var times = words.OptionalNumber("a count", int.MaxValue) ?? 1;
        var limit = ReadLimit(words);
        return [new(words, AwaitAsync) { Awaits = name, Lasts = limit is null ? default : Stage.Briefly }];

        async Task AwaitAsync(Player player)
        {
            var longest = limit?.Invoke(player.Stage) ?? player.Patience;
            var raised = await player.Stage.Signals.WaitAsync(name, times, longest, player.Cancelled);
            player.Cancelled.ThrowIfCancellationRequested();
            if (!raised && limit is null)
            {
                player.GiveUp($"a backend to signal \"{name}\"");
            }
        }
    }

    private static Step[] ReadContent(Words words)
    {
        var count = words.Number("a count of bytes", 1, Payload.Largest);
        return [new(words, player => player.ReadOnAsync(Measures.Count(count), "a part of the content"))];
    }

    private static Step[] ReadUntil(Words words)
    {
        var marker = Payload.Read(words);
        return [new(words, player => player.ReadOnAsync(Measures.Through(marker.Bytes), "a part of the content"))];
    }

    private static async Task ReadAllAsync(Player player)
    {
        await player.ReadTunnelAsync(Measures.All, "the connection to close");
        player.Found(await player.Link.WaitEndAsync(TimeSpan.Zero));
    }

    private static Step[] WaitClosed(Words words)
    {
        var limit = ReadLimit(words);
        return
        [
            new(words, WaitAsync, Traits.Resumes | Traits.Solitary) { Lasts = limit is null ? default : Stage.Briefly },
        ];

        async Task WaitAsync(Player player)
        {
            var ending = await player.Link.WaitEndAsync(limit?.Invoke(player.Stage) ?? player.Patience);
            player.Found(ending);
            player.Cancelled.ThrowIfCancellationRequested();
            if (ending == Ending.Open && limit is null)
            {
                player.GiveUp("the connection to close");
            }
        }
    }
}
