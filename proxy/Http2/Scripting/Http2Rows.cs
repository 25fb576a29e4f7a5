using RunTests.Proxy.Judging;
using RunTests.Proxy.Playing;

namespace RunTests.Proxy.Http2.Scripting;

/// <summary>All that HTTP/2 and gRPC add to the language of tests.</summary>
internal static class Http2Rows
{
    public static StepRule[] Steps { get; } =
        [.. FrameSteps.Rows, .. BlockSteps.Rows, .. ConnectionSteps.Rows, .. Grpc.Steps];

    public static CheckRule[] Checks { get; } = [.. ErrorChecks.Rows, .. FrameChecks.Rows, .. Grpc.Checks];
}
