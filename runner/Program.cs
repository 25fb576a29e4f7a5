using RunTests.Runner.Cli;

namespace RunTests.Runner;

internal static class Program
{
    private static async Task<int> Main(string[] arguments)
    {
        try
        {
            var settings = CommandLine.Parse(arguments);
            return await (settings.Command ?? RunCommand.RunAsync)(settings);
        }
        catch (Exception error) when (error is UsageException or Format.TestFormatException or IOException or UnauthorizedAccessException)
        {
            Complain(error);
            return ExitCode.Usage;
        }
    }

    private static void Complain(Exception error)
    {
        var lines = error is Format.TestFormatException bad ? bad.Diagnostic.Render() : [$"runtests: {error.Message}"];
        try
        {
            Console.Error.WriteLine(string.Join('\n', lines));
        }
        catch (IOException)
        {
            // With nowhere to write, the exit code is all that can be said.
        }
    }
}
