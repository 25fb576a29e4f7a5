using RunTests.Format;
using RunTests.Proxy.Exploring;
using RunTests.Proxy.Joining;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Scripts;
using RunTests.Tests.Support;

namespace RunTests.Tests.Proxy.Exploring;

internal sealed class GeneratorTests
{
    private static IEnumerable<Sample> Samples(int count) =>
        Enumerable.Range(0, count).Select(number => Generator.Make(7, number));

    [Test]
    public void Every_message_is_valid_and_whole()
    {
        foreach (var sample in Samples(1500).SelectMany(sample => sample.Exchanges)
            .Select(features => new Sample([features]))
            .Where(sample => sample.Drafts[0] is { OpensTunnel: false }))
        {
            var scripts = ScriptWriter.Write(sample, "/p", "h");
            var read = ProxyTables.Vocabulary.Language.Read(
                string.Join('\n', scripts.Raw), string.Join('\n', scripts.Backend));
            var line = read.Client[0].Request;
            var request = MessageReader.ForRequest();
            request.Feed(Latin1.Bytes($"{line.Method} {line.Target} {line.Version}\r\nHost: h\r\n"));
            var bytes = Bytes(read.Client.TakeWhile(step => step.Words.Line.Text != "read"));
            var arrived = new RunTests.Proxy.Traffic.BackendRequest("1", request.Message) { WasClosed = true };
            arrived.Written.Enqueue(Bytes(read.Backends.Replies[^1].Steps));
            var shown = string.Join('\n', [.. scripts.Raw, .. scripts.Backend]);
            Assert.That((request.Feed(bytes), request.Message.IsComplete), Is.EqualTo((bytes.Length, true)), shown);
            Assert.That(arrived.ReadReply().Final.IsComplete, shown);
        }
    }

    [Test]
    public void A_written_test_sends_what_was_explored_and_has_no_slip()
    {
        foreach (var sample in Samples(300))
        {
            var text = string.Join('\n', new Cause(new Miss("it fails"), sample).ToTest("").Lines)
                .Replace("%UNIQUE", "u").Replace("%TARGETHOST", "h");
            var test = TestText.Parse(text + "\n");
            Assert.That(
                test.Diagnostics.Concat(TestText.Tables.Extensions.SelectMany(one => one.Lint(test))), Is.Empty, text);
            var scripts = ScriptWriter.Write(sample, $"/{test.Number}/u", "h");
            var explored = ProxyTables.Vocabulary.Language.Read(
                string.Join('\n', scripts.Raw), string.Join('\n', scripts.Backend));
            var written = ProxyTables.Vocabulary.Language.Read(test);
            Assert.That(Bytes(written.Steps).SequenceEqual(Bytes(explored.Steps)), text);
            Assert.That(
                written.Client.Select(step => step.Request).OfType<RequestLine>(),
                Is.EqualTo(explored.Client.Select(step => step.Request).OfType<RequestLine>()));
        }
    }

    [Test]
    public void A_seed_gives_the_same_samples_and_another_seed_others()
    {
        Assert.That(Raw(1), Is.EqualTo(Raw(1)).And.Not.EqualTo(Raw(2)));

        static List<string> Raw(int seed) =>
            [
                .. Enumerable.Range(0, 20)
                .SelectMany(number => ScriptWriter.Write(Generator.Make(seed, number), "/p", "h").Raw),
            ];
    }

    [Test]
    public void Shrinking_ends_whichever_way_it_goes()
    {
        var random = new Random(1);
        foreach (var start in Samples(40))
        {
            var (sample, steps) = (start, 0);
            for (; sample.Smaller().ToList() is { Count: > 0 } smaller && steps < 2000; steps++)
            {
                sample = smaller[random.Next(smaller.Count)];
            }
            Assert.That(sample.Kinds, Is.Empty);
        }
    }

    [Test]
    public void Any_bytes_survive_being_written_as_data()
    {
        var random = new Random(2);
        string[] pieces =
        [
            " ", "%", "%CR", "%hex[00]hex%", "%2F", "\\", "<", "</raw>\n", "pattern(", ": date(1)", "\0", "\xff", "a",
        ];
        for (var round = 0; round < 300; round++)
        {
            var text = string.Concat(random.GetItems(pieces, random.Next(1, 6)));
            var test = TestText.Parse(
                TestText.Test(TestText.Section("raw", $"send {Escapes.Of(text)}", $"> {Escapes.Of(text)}")));
            Assert.That(
                Latin1.Text(Bytes(ProxyTables.Vocabulary.Language.Read(test).Client)), Is.EqualTo($"{text}{text}\r\n"));
        }
    }

    private static byte[] Bytes(IEnumerable<Step> steps) =>
        Latin1.Bytes(string.Concat(steps.Select(step => Latin1.Text(step.Data?.Bytes ?? []))));
}
