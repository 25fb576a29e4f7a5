using CsCheck;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Tests.Support;

/// <summary>What must hold for every parser of framed messages, checked on the same samples at each run.</summary>
internal static class ParserLaws
{
    /// <summary>Strings of any bytes, one char each.</summary>
    public static Gen<string> Bytes(int fewest, int most) =>
        Gen.Byte.Array[fewest, most].Select(bytes => Latin1.Text(bytes));

    /// <summary>CsCheck seeds only the first sample of a call, so each sample is a call.</summary>
    public static void ForAll<T>(this Gen<T> values, Action<T> check, uint samples = 100)
    {
        for (var sample = 1u; sample <= samples; sample++)
        {
            values.Sample(check, seed: new PCG(sample, sample * 0x9e3779b97f4a7c15).ToString(), iter: 1, threads: 1);
        }
    }

    /// <summary>
    /// Checks that each proper prefix is incomplete and that what follows is left alone. Returns the message.
    /// </summary>
    public static T ParseSplitEverywhere<T>(MessageParser<T> parse, string wire)
        where T : class
    {
        var bytes = Latin1.Bytes(wire + "next");
        Assert.That(
            Enumerable.Range(0, wire.Length).Where(length => !parse(bytes.AsSpan(0, length)).IsIncomplete), Is.Empty);
        Assert.That(parse(bytes).Length, Is.EqualTo(wire.Length));
        return parse(bytes.AsSpan(0, wire.Length)).Message;
    }

    /// <summary>
    /// A valid message with some bytes changed, cut anywhere. It gets further into a parser than pure noise does.
    /// </summary>
    public static Gen<byte[]> Damaged(string valid) =>
        Gen.Select(
            Gen.Select(Gen.Int[0, valid.Length - 1], Gen.Byte).Array[0, 4], Gen.Int[0, 2 * valid.Length],
            Bytes(valid.Length, valid.Length), (changes, length, noise) =>
        {
            var bytes = Latin1.Bytes(valid + noise);
            Array.ForEach(changes, change => bytes[change.Item1] = change.Item2);
            return bytes[..length];
        });

    /// <summary>Checks that damage never makes the parser throw, or claim bytes that it was not given.</summary>
    public static void SurvivesDamage<T>(MessageParser<T> parse, string valid, Action<T> use = null)
        where T : class
    {
        Damaged(valid).ForAll(input =>
        {
            var framed = parse(input);
            Assert.That(framed.Length, framed.Message is null ? Is.Zero : Is.InRange(1, input.Length));
            if (framed.Message is not null)
            {
                use?.Invoke(framed.Message);
            }
        }, samples: 500);
    }
}
