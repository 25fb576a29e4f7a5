namespace RunTests.Proxy.Http2.Frames;

/// <summary>What RFC 9113 6 asks of a frame by itself, whatever came before it.</summary>
internal static class FrameSyntax
{
    public static Violation? Check(Frame frame) => CheckShape(frame) ?? CheckStream(frame) ?? CheckValues(frame);

    /// <summary>Whether the payload can be taken apart.</summary>
    public static Violation? CheckShape(Frame frame)
    {
        var length = frame.Payload.Length;
        var fits = frame.Type switch
        {
            FrameType.Priority => length == Frame.PrioritySize,
            FrameType.RstStream or FrameType.WindowUpdate => length == 4,
            FrameType.Settings => frame.Has(FrameBits.Ack) ? length == 0 : length % Frame.SettingSize == 0,
            FrameType.Ping => length == 8,
            FrameType.Goaway => length >= 8,
            _ => length >= frame.Prefix,
        };
        return !fits ? new(ErrorCode.FrameSizeError, $"{Name(frame)} cannot have {length} bytes")
            : frame.Prefix + frame.Padding > length ? Violation.Protocol($"{Name(frame)} has more padding than room")
            : null;
    }

    private static Violation? CheckStream(Frame frame) => frame.Type switch
    {
        FrameType.Settings or FrameType.Ping or FrameType.Goaway =>
            frame.Stream == 0 ? null : Violation.Protocol($"{Name(frame)} is on stream {frame.Stream}"),
        FrameType.WindowUpdate or > FrameType.Continuation => null,
        _ => frame.Stream != 0 ? null : Violation.Protocol($"{Name(frame)} is on stream 0"),
    };

    private static Violation? CheckValues(Frame frame) => frame.Type switch
    {
        FrameType.WindowUpdate when frame.Number == 0 => Violation.Protocol("a WINDOW_UPDATE adds 0", frame.Stream),
        FrameType.Settings => frame.Settings().Select(CheckSetting).FirstOrDefault(found => found is not null),
        _ => null,
    };

    private static Violation? CheckSetting(Setting setting)
    {
        ErrorCode? code = setting switch
        {
            (SettingId.EnablePush or SettingId.EnableConnectProtocol, > 1) => ErrorCode.ProtocolError,
            (SettingId.MaxFrameSize, < Frame.UsualSize or > Frame.LargestSize) => ErrorCode.ProtocolError,
            (SettingId.InitialWindowSize, > int.MaxValue) => ErrorCode.FlowControlError,
            _ => null,
        };
        return code is null ? null : new(code.Value, $"{Vocabulary.Of(setting.Id)} cannot be {setting.Value}");
    }

    private static string Name(Frame frame) => $"a {Vocabulary.Of(frame.Type)} frame";
}
