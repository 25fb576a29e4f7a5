using RunTests.Proxy.Judging;
using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Exploring;

/// <summary>A fault, as the smallest sample that shows it.</summary>
internal sealed class Cause(Miss miss, Sample sample)
{
    private const int MostLines = 39;

    /// <summary>After so many samples with it, later ones leave it out, since it may hide other faults.</summary>
    private const int Enough = 3;

    public Miss Miss => miss;

    public Sample Sample => sample;

    public IReadOnlyList<string> Kinds { get; } = sample.Kinds;

    /// <summary>How many samples showed it.</summary>
    public int Count { get; set; } = 1;

    /// <summary>Each sample that shows it costs a wait or a restart.</summary>
    public bool IsCostly { get; init; }

    /// <summary>It shrinks to another cause, so it is avoided but not reported.</summary>
    public bool IsVariant { get; init; }

    public bool IsAvoided => IsCostly || IsVariant || Count >= Enough;

    /// <summary>
    /// The same for the same fault, whatever the seed, as far as the shrinking finds the same features.
    /// </summary>
    public string Title =>
        $"{SortOf(miss)}, with {(Kinds.Count == 0 ? "the plainest request" : string.Join(" and ", Kinds))}";

    public static string SortOf(Miss miss) => miss.Sort ?? miss.Saw.Split('"')[0].TrimEnd();

    public bool IsIn(IReadOnlyCollection<string> kinds) => Kinds.All(kinds.Contains);

    public WrittenTest ToTest(string setup)
    {
        var scripts = ScriptWriter.Write(sample, "/%TESTNUMBER/%UNIQUE", "%TARGETHOST");
        var test = new WrittenTest($"Found: {Title}", setup, scripts.Raw, scripts.Backend, scripts.Expect)
        {
            Needs = sample.Drafts[^1].OpensTunnel ? "upgrade" : null,
        };
        return test.Lines.Count <= MostLines
            ? test
            : test with { Raw = Joined(scripts.Raw), Backend = Joined(scripts.Backend) };
    }

    /// <summary>The same bytes in fewer lines.</summary>
    private static List<string> Joined(List<string> lines)
    {
        var joined = new List<string>();
        foreach (var line in lines)
        {
            if (line is ['>', .. var text] && joined is [.., ['>', .. var before]])
            {
                joined[^1] = $@"> {before.TrimStart()}\r\n{text.TrimStart()}";
            }
            else
            {
                joined.Add(line);
            }
        }
        return joined;
    }
}
