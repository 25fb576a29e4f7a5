using System.Net;
using CsCheck;
using RunTests.Format;
using RunTests.Servers.Ftp;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Ftp;

internal sealed class DataAddressTests
{
    [Test]
    public void Every_port_is_read_from_both_forms() => Gen.Int[1, 65535].ForAll(port =>
    {
        Assert.That(DataAddress.ParsePort($"127,0,0,1,{port / 256},{port % 256}"), Is.EqualTo(new IPEndPoint(IPAddress.Loopback, port)));
        Assert.That(DataAddress.ParseExtended($"|2|::1|{port}|"), Is.EqualTo(new IPEndPoint(IPAddress.IPv6Loopback, port)));
    });

    [TestCase("127,0,0,1,4")]
    [TestCase("127,0,0,1,256,0")]
    [TestCase("127,0,0,1,0,0")]
    [TestCase("127,0,0,1,4,4,4")]
    [TestCase("|1|127.0.0.1|65536|")]
    [TestCase("|1|localhost|80|")]
    [TestCase("|3|127.0.0.1|80|")]
    public void A_malformed_address_is_refused(string argument) =>
        Assert.That(DataAddress.ParsePort(argument) ?? DataAddress.ParseExtended(argument), Is.Null);

    [TestCase("127,0,0,1,4,210")]
    [TestCase("|2|::1|1234|")]
    public void Damage_gives_a_usable_port_or_nothing(string valid) => ParserLaws.Damaged(valid).Select(bytes => Latin1.Text(bytes)).ForAll(
        text => Assert.That((DataAddress.ParsePort(text) ?? DataAddress.ParseExtended(text))?.Port, Is.Null.Or.InRange(1, 65535)),
        samples: 300);
}
