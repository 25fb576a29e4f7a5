using System.Buffers.Binary;
using CsCheck;
using RunTests.Format;
using RunTests.Format.Dialects;
using RunTests.Servers.Smb;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Smb;

internal sealed class SmbTests
{
    private static SmbSession NewSession() => new(new TestCase(7, "test7", Dialect.Latest, [], []));

    [Test]
    public void Messages_parse_however_they_are_split() =>
        Gen.Select(ParserLaws.Bytes(0, 30), ParserLaws.Bytes(0, 100)).ForAll(sample =>
        {
            var (words, data) = (sample.Item1 + sample.Item1, sample.Item2);
            var message = ParserLaws.ParseSplitEverywhere(SmbMessage.Parse, Request(SmbCommand.Read, words, data));
            Assert.That((message.Command, Latin1.Text(message.Words), Latin1.Text(message.Data)), Is.EqualTo((SmbCommand.Read, words, data)));
        });

    [Test]
    public void Damaged_requests_get_well_formed_replies([Values] SmbCommand command)
    {
        var session = NewSession();
        session.Answer(Parse(Create(disposition: 1)));
        ParserLaws.SurvivesDamage(SmbMessage.Parse, Request(command, new string('\u0001', 48), "7\0"), request =>
            Assert.That(SmbMessage.Parse(session.Answer(request)).Message?.Command, Is.EqualTo(request.Command)));
    }

    [TestCase(1, SmbStatus.Success)]
    [TestCase(5, SmbStatus.AccessDenied)]
    public void A_file_can_be_opened_but_not_overwritten(int disposition, SmbStatus status) => Assert.That(StatusOf(Create(disposition)), Is.EqualTo(status));

    [Test]
    public void Reading_needs_an_open_file() => Assert.That(StatusOf(Request(SmbCommand.Read, new string('\0', 24), "")), Is.EqualTo(SmbStatus.InvalidHandle));

    private static SmbStatus StatusOf(string request) => (SmbStatus)BinaryPrimitives.ReadUInt32LittleEndian(NewSession().Answer(Parse(request)).AsSpan(9));

    private static SmbMessage Parse(string request) => SmbMessage.Parse(Latin1.Bytes(request)).Message;

    private static string Create(int disposition) => Request(SmbCommand.Create, new string('\0', 35) + (char)disposition + new string('\0', 12), "7\0");

    private static string Request(SmbCommand command, string words, string data)
    {
        var message = $"\u00ffSMB{(char)command}{new string('\0', 27)}{(char)(words.Length / 2)}{words}{(char)data.Length}\0{data}";
        return $"\0\0\0{(char)message.Length}{message}";
    }
}
