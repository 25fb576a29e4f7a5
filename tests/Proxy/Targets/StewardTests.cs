using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Proxy.Targets;

internal sealed class StewardTests
{
    [Test]
    public async Task A_sound_proxy_is_not_restarted_after_its_backends_misbehave()
    {
        using var folder = new TempFolder();
        var run = await CommandLine.RunAsync(
            folder, [.. TestProxy.CommandFlags(), "-R", "backend-failures", "balancing"]);
        Assert.That(run.ExitCode, Is.Zero, run.ToString());
        Assert.That(
            run.Output, Does.Contain("Target: started 1 time, and found unfit 0 times").And.Contain("it does balance"));
    }

    [Test]
    public async Task What_a_profile_declares_and_the_proxy_lacks_is_a_failure()
    {
        using var folder = new TempFolder();
        folder.Write(
            "p", "format: 1\nmode: reverse\ncan: balancing\nports: TARGETPORT\n" + Section(
                "command", $"{TestProxy.Program} %TARGETPORT %BACKEND1"));
        var run = await CommandLine.RunAsync(folder, "-a", "--target", "p", "1520", "1000");
        Assert.That(
            run.Output,
            Does.Contain("can: balancing, as the profile declares").And.Contain("These test cases failed: 1520\n"));
    }

    [Test]
    public async Task A_profile_cannot_name_both_a_program_and_the_embedded_proxy()
    {
        using var folder = new TempFolder();
        folder.Write(
            "p", "format: 1\nmode: reverse\nembedded: yarp\nports: TARGETPORT\n" + Section("command", "false"));
        var run = await CommandLine.RunAsync(folder, "--target", "p", "1000");
        Assert.That(run.ExitCode, Is.Not.Zero);
        Assert.That(run.Error, Does.Contain("p:3: error: this line would test the proxy inside the runner"));
    }

    [Test]
    public async Task A_proxy_for_curl_does_not_make_the_embedded_one_pass()
    {
        using var folder = new TempFolder();
        var run = await CommandLine.RunAsync(folder, "-P", "http://127.0.0.1:9", "1000");
        Assert.That(run.ExitCode, Is.Not.Zero);
        Assert.That(run.Output, Does.Contain("give --target-url"));
    }

    [Test]
    public async Task With_a_target_a_topic_selects_only_tests_that_use_it()
    {
        using var folder = new TempFolder();
        var run = await CommandLine.RunAsync(folder, [.. TestProxy.CommandFlags(), "tls"]);
        Assert.That(run.ExitCode, Is.Not.Zero, run.ToString());
        Assert.That(run.Output, Does.Not.Contain(" OK ("));
    }
}
