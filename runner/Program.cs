namespace RunTests.Runner;

internal static class Program
{
    private static int Main() => 2;
}
