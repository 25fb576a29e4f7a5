using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Tls;

internal sealed class SpelledOutCertificateTests
{
    [Test]
    public async Task A_test_that_expects_one_particular_certificate_is_skipped_when_the_suite_has_none()
    {
        using var folder = new TempFolder();
        folder.Write("data/test1", """
            <testcase>
            <info>
            <keywords>
            HTTPS
            </keywords>
            </info>
            <client>
            <server>
            https
            </server>
            <command>
            --insecure -w '%{certs}' https://%HOSTIP:%HTTPSPORT/
            </command>
            </client>
            <verify>
            <stdout>
            -----BEGIN CERTIFICATE-----
            AAAA
            -----END CERTIFICATE-----
            </stdout>
            </verify>
            </testcase>
            """);

        var result = await CommandLine.RunAsync(folder, "-n");

        Assert.That(result.Output, Does.Contain("test 0001 SKIPPED: needs the suite's own certificates"));
        Assert.That(result.ExitCode, Is.EqualTo(1));
    }
}
