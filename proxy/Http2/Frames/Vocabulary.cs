namespace RunTests.Proxy.Http2.Frames;

/// <summary>RFC 9113 6. Any other value is an extension.</summary>
internal enum FrameType : byte
{
    Data,
    Headers,
    Priority,
    RstStream,
    Settings,
    PushPromise,
    Ping,
    Goaway,
    WindowUpdate,
    Continuation,
}

[Flags]
internal enum FrameBits : byte
{
    None = 0,
    EndStream = 0x1,
    Ack = EndStream,
    EndHeaders = 0x4,
    Padded = 0x8,
    Priority = 0x20,
}

/// <summary>RFC 9113 7.</summary>
internal enum ErrorCode : uint
{
    NoError,
    ProtocolError,
    InternalError,
    FlowControlError,
    SettingsTimeout,
    StreamClosed,
    FrameSizeError,
    RefusedStream,
    Cancel,
    CompressionError,
    ConnectError,
    EnhanceYourCalm,
    InadequateSecurity,
    Http11Required,
}

/// <summary>RFC 9113 6.5.2 and RFC 8441 3.</summary>
internal enum SettingId : ushort
{
    HeaderTableSize = 1,
    EnablePush,
    MaxConcurrentStreams,
    InitialWindowSize,
    MaxFrameSize,
    MaxHeaderListSize,
    EnableConnectProtocol = 8,
}

internal readonly record struct Setting(SettingId Id, uint Value);

/// <summary>The names that the RFC gives to numbers, as scripts and reports spell them.</summary>
internal sealed class Vocabulary(params string?[] names)
{
    public static Vocabulary Types { get; } = new(
        "DATA", "HEADERS", "PRIORITY", "RST_STREAM", "SETTINGS", "PUSH_PROMISE", "PING", "GOAWAY",
        "WINDOW_UPDATE", "CONTINUATION");

    public static Vocabulary Errors { get; } = new(
        "NO_ERROR", "PROTOCOL_ERROR", "INTERNAL_ERROR", "FLOW_CONTROL_ERROR", "SETTINGS_TIMEOUT", "STREAM_CLOSED",
        "FRAME_SIZE_ERROR", "REFUSED_STREAM", "CANCEL", "COMPRESSION_ERROR", "CONNECT_ERROR", "ENHANCE_YOUR_CALM",
        "INADEQUATE_SECURITY", "HTTP_1_1_REQUIRED");

    public static Vocabulary Settings { get; } = new(
        null, "HEADER_TABLE_SIZE", "ENABLE_PUSH", "MAX_CONCURRENT_STREAMS", "INITIAL_WINDOW_SIZE", "MAX_FRAME_SIZE",
        "MAX_HEADER_LIST_SIZE", null, "ENABLE_CONNECT_PROTOCOL");

    public IEnumerable<string> Names => names.OfType<string>();

    public static string Of(FrameType type) => Types.Name((uint)type);

    public static string Of(ErrorCode code) => Errors.Name((uint)code);

    public static string Of(SettingId id) => Settings.Name((uint)id);

    /// <summary>The flags that this type of frame defines.</summary>
    public static (string Name, FrameBits Bit)[] FlagsOf(FrameType type) => type switch
    {
        FrameType.Data => [("END_STREAM", FrameBits.EndStream), ("PADDED", FrameBits.Padded)],
        FrameType.Headers =>
            [.. FlagsOf(FrameType.Data), .. FlagsOf(FrameType.Continuation), ("PRIORITY", FrameBits.Priority)],
        FrameType.PushPromise => [("PADDED", FrameBits.Padded), .. FlagsOf(FrameType.Continuation)],
        FrameType.Continuation => [("END_HEADERS", FrameBits.EndHeaders)],
        FrameType.Settings or FrameType.Ping => [("ACK", FrameBits.Ack)],
        _ => [],
    };

    public uint? Find(string name) => Array.IndexOf(names, name) is >= 0 and var index ? (uint)index : null;

    private string Name(uint number) => (number < names.Length ? names[number] : null) ?? $"0x{number:x}";
}
