using RunTests.Engine.Extension;
using RunTests.Servers.Fixtures;

namespace RunTests.Engine.Fixtures;

/// <summary>Makes a test's generated files, and follows its <c>&lt;control&gt;</c> steps beside the command.</summary>
internal sealed class FixtureExtension : ITestExtension
{
    public async Task RunClientAsync(TestRun run, Func<Task> command)
    {
        if (run.Test.Find("client", "generate") is { } files)
        {
            await FileGenerator.WriteAllAsync(run, files);
        }
        (run.Servers.Find(SiteFolder.KindName) as SiteFolder)?.Publish();
        await (run.Test.Find("client", "control") is { } steps ? new Controller(run, steps)
            .RunBesideAsync(command) : command());
    }
}
