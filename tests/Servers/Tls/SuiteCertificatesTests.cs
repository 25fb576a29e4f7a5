using System.Security.Cryptography.X509Certificates;
using RunTests.Format;
using RunTests.Servers.Hosting;
using RunTests.Servers.Tls;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Tls;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal sealed class SuiteCertificatesTests : IAsyncDisposable
{
    private const string AuthorityProfile = "basicConstraints = critical,CA:true\nkeyUsage = keyCertSign,cRLSign";

    private readonly TempFolder _folder = new();
    private readonly RunContext _run;

    public SuiteCertificatesTests() =>
        _run = new RunContext
        {
            StartDirectory = _folder["build"],
            SourceDirectory = _folder["source"],
            ScratchDirectory = _folder["scratch"],
            Launcher = null,
        };

    public async ValueTask DisposeAsync()
    {
        await _run.DisposeAsync();
        _folder.Dispose();
    }

    [TestCase("build/certs/test-localhost.pem", "build")]
    [TestCase("source/stunnel.pem", "source")]
    public async Task Existing_certificates_are_used_and_nothing_is_made(string file, string root)
    {
        _folder.Write(file, "");
        _folder.Write("source/certs/test-ca.prm", Profile("Root", AuthorityProfile));
        Assert.That(await SuiteCertificates.ServerFileAsync(_run), Is.SamePath(_folder[file]));
        Assert.That(await SuiteCertificates.RootAsync(_run), Is.EqualTo(_folder[root]));
        Assert.That(_folder["scratch"], Does.Not.Exist);
    }

    [Test]
    public async Task Profiles_become_certificates_outside_the_source_folder()
    {
        _folder.Write("source/certs/own-ca.prm", Profile("Root", AuthorityProfile));
        _folder.Write(
            "source/certs/odd.name.prm",
            Profile("odd", "subjectAltName = DER:30:05:82:03:61:00:62 # a NUL\nextendedKeyUsage = serverAuth"));
        using var issued = X509Certificate2.CreateFromPemFile(
            await SuiteCertificates.ServerFileAsync(_run, "odd.name.pem"));
        Assert.That((issued.Subject, issued.Issuer), Is.EqualTo(("CN=odd, C=XX", "CN=Root, C=XX")));
        Assert.That(
            issued.Extensions.OfType<X509SubjectAlternativeNameExtension>().Single().EnumerateDnsNames(),
            Is.EqualTo(new[] { "a\0b" }));
        Assert.That(await SuiteCertificates.AuthorityFileAsync(_run), Does.EndWith("own-ca.cacert"));
        Assert.That(Directory.GetFiles(_folder["source/certs"]), Has.Length.EqualTo(2));
    }

    [Test]
    public void An_extension_that_cannot_be_made_is_an_error_with_its_line()
    {
        _folder.Write("source/certs/test-ca.prm", Profile("Root", "nameConstraints = permitted;DNS:a"));
        Assert.That(
            () => SuiteCertificates.RootAsync(_run),
            Throws.TypeOf<ServerStartException>().With.Message.Contain("test-ca.prm:3").And.Message.Contain(
                "nameConstraints"));
    }

    [Test]
    public void A_damaged_profile_is_read_or_refused() =>
        ParserLaws.Damaged(Profile("odd", "subjectAltName = DNS:a,IP:::1\n" + AuthorityProfile)).ForAll(bytes =>
        {
            try
            {
                Assert.That(
                    OpenSslConfiguration.Parse("file", Latin1.Text(bytes).Split('\n')).Extensions, Has.Count.AtMost(3));
            }
            catch (InvalidDataException error)
            {
                Assert.That(error.Message, Does.StartWith("file:"));
            }
        }, samples: 500);

    [Test]
    public void A_missing_certificate_is_never_replaced_by_the_default() =>
        Assert.That(
            () => SuiteCertificates.ServerFileAsync(_run, "absent.pem"),
            Throws.TypeOf<ServerStartException>().With.Message.Contain("absent.pem"));

    [Test]
    public void A_file_without_a_key_is_an_error_that_names_it() =>
        Assert.That(
            () => ServerIdentity.LoadAsync(_run, _folder.Write("empty.pem", "")),
            Throws.TypeOf<ServerStartException>().With.Message.Contain("empty.pem"));

    private static string Profile(string name, string extensions) =>
        $"extensions = more\n[ more ]\n{extensions}\n[req]\ndistinguished_name = who\n[who]\ncountryName_value = "
        + $"XX\ncommonName = \"A prompt\"\ncommonName_value = {name}\n";
}
