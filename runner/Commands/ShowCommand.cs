using RunTests.Engine;
using RunTests.Engine.Results;
using RunTests.Engine.Suites;
using RunTests.Format;
using RunTests.Runner.Options;

namespace RunTests.Runner.Commands;

/// <summary><c>--show</c>: prints a test's file.</summary>
internal static class ShowCommand
{
    public static async Task<int> RunAsync(Settings settings, int number)
    {
        if (settings.Words.Count > 0)
        {
            throw new UsageException($"--show prints one test, so it takes no selection such as '{settings.Words[0]}'");
        }
        var suite = EngineOptions.LocateSuite(settings);
        if (!suite.Contains(number))
        {
            var hint = new BundledSuite(null).Contains(number) ? "; add --bundled for the bundled one" : "";
            throw new UsageException($"there is no test {number} (suite: {suite.Description}){hint}");
        }

        // A file gets the very bytes, so that it can be run. A terminal must not act on any of them.
        var file = suite.Read(number);
        var text = file.Bulks.Expand(file.Text);
        await using var output = StandardOutput.Open();
        if (Console.IsOutputRedirected)
        {
            output.BaseStream.Write(Latin1.Bytes(text));
        }
        else
        {
            Latin1.Lines(text).ForEach(line => output.WriteLine(SafeText.Of(LineEnds.Chomp(line))));
        }
        return ExitCode.Success;
    }
}
