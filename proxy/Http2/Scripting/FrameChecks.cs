using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Links;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Http2.Scripting;

/// <summary>The check that counts the frames which a proxy sent to either side.</summary>
internal static class FrameChecks
{
    public static CheckRule[] Rows { get; } = [new("frames", "to", line => [Count(line.Words)]) { MostNumber = 0 }];

    private static Expectation Count(Words words)
    {
        var toClient = words.OneOf("a side", ["client", "backend"]) == "client";
        var wanted = Matcher.ReadCount(words);
        var type = FrameSpec.ReadType(words);
        var fits = Fitting(new(type, words, ["stream=", .. WordsOf(type)]));
        return new(words, Check, Nature.Solitary | (toClient ? Nature.None : Nature.OfBackendScripts));

        Miss? Check(Observations seen)
        {
            var record = seen.Stage.State<FrameRecord>();
            var (frames, side) = toClient ? (record.ToClient, "the client") : (record.ToBackends, "the backends");
            var count = frames.Count(fits);
            return frames.IsEmpty ? new($"{side} got no frames at all")
                : frames.Count > FrameRecord.MostFrames ? seen.Unmade(
                    $"{side} got more than the {FrameRecord.MostFrames} frames that are kept")
                : Sayings.Compare(
                    wanted, [$"{count}"],
                    $"{side} got {count} such {Vocabulary.Of(type)} frame{(count == 1 ? "" : "s")}");
        }
    }

    private static string[] WordsOf(FrameType type) => type switch
    {
        FrameType.Data or FrameType.Ping => ["data"],
        FrameType.Headers => ["indexed=", "never-indexed=", "after-goaway"],
        FrameType.RstStream => ["code="],
        FrameType.Goaway => ["code=", "last="],
        _ => [],
    };

    private static Func<SeenFrame, bool> Fitting(FrameSpec spec)
    {
        var (stream, last, code) = (spec.Number("stream="), spec.Number("last="), spec.Code);
        return seen => seen.Frame is var frame && frame.Type == spec.Type && (frame.Flags & spec.Flags) == spec.Flags
            && FrameSyntax.CheckShape(frame) is null
            && (stream is null || frame.Stream == stream)
            && (last is null || frame.Number == last)
            && (code is null || frame.Code == code)
            && (spec.Data is null || frame.Content.Span.SequenceEqual(spec.Data.Bytes))
            && spec.Settings.TrueForAll(setting => frame.Settings().Contains(setting))
            && (!spec.Has("after-goaway") || seen.FollowsGoaway)
            && (spec.Text("indexed=") is not { } kept || seen.Block?.Indexed.Contains(kept) == true)
            && (spec.Text("never-indexed=") is not { } secret || seen.Block?.NeverIndexed.Contains(secret) == true);
    }
}
