using RunTests.Engine;
using RunTests.Engine.Results;
using RunTests.Runner.Cli;
using RunTests.Runner.Commands;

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
        catch (Exception error)
        {
            Complain(error);
            return ExitCode.Usage;
        }
    }

    private static void Complain(Exception error)
    {
        var lines = error switch
        {
            Format.TestFormatException bad => bad.Diagnostic.Render(),
            UsageException or IOException or UnauthorizedAccessException => [$"runtests: {error.Message}"],
            _ => [$"runtests: {SafeText.Of(HarnessFault.Describe(error).Detail)}"],
        };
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
