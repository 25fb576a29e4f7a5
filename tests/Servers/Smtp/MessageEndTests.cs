using CsCheck;
using RunTests.Format;
using RunTests.Servers.Smtp;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Smtp;

internal sealed class MessageEndTests
{
    [Test]
    public void The_first_lone_dot_ends_the_message_wherever_it_is_cut() =>
        Gen.OneOfConst("\r", "\n", "\r\n", ".", ".\r\n", "x").Array[0, 12].Select(parts => string.Concat(parts)).ForAll(text =>
        {
            var marker = ("\r\n" + text).IndexOf("\r\n.\r\n", StringComparison.Ordinal);
            var bytes = Latin1.Bytes(text);
            for (var cut = 0; cut <= bytes.Length; cut++)
            {
                var end = new MessageEnd();
                var used = end.Scan(bytes.AsSpan(0, cut)) + end.Scan(bytes.AsSpan(cut));
                Assert.That((end.Found, used), Is.EqualTo(marker < 0 ? (false, bytes.Length) : (true, marker + 3)));
            }
        }, samples: 300);
}
