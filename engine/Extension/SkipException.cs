namespace RunTests.Engine.Extension;

/// <summary>It has turned out that the test cannot run here. The message is the reason for the skip.</summary>
internal sealed class SkipException(string reason) : Exception(reason)
{
    public static SkipException NoPerl() => new("no perl (package perl)");
}
