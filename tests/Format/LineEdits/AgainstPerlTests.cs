using System.Diagnostics;
using RunTests.Format.LineEdits;
using RunTests.Tests.Support;

namespace RunTests.Tests.Format.LineEdits;

/// <summary>Holds the edits that run in process against perl itself, on seeded random patterns.</summary>
internal sealed class AgainstPerlTests
{
    private const string Driver = """
        while (my $row = <>) { chomp $row; (my $edit, local $_) = split /\t/, $row; eval $edit; print "$_\n" }
        """;

    private static readonly string[] s_atoms = ["a", "b", "c", "a", "b", ".", "[ab]", "[^a]", @"\b", "^", @"\z", ""];
    private static readonly string[] s_openings = ["(", "(", "(?:", "(?:", "(?>", "(?=", "(?!"];
    private static readonly string[] s_quantifiers =
    [
        "*", "+", "?", "*?", "+?", "??", "{2}", "{0,2}", "{1,2}?", "++", "?+",
    ];

    [Test]
    public async Task AnEditThatRunsInProcessGivesWhatPerlGives()
    {
        var perl = Programs.Require("perl");
        var random = new Random(1);
        var cases = (
            from round in Enumerable.Range(0, 2000)
            let text = $"s/{Pattern(random, 2)}/<$1|$2>/{(round % 2 == 0 ? "g" : "")}"
            let edit = LineEdit.Parse(text)
            where edit is not null
            from line in Enumerable.Range(0, 4)
                .Select(_ => new string(random.GetItems<char>("aabc ", random.Next(1, 7))))
            select (Edit: text, Line: line, Ours: edit.Apply(line))).ToList();

        using var folder = new TempFolder();
        folder.Write("cases", string.Concat(cases.Select(one => $"{one.Edit}\t{one.Line}\n")));
        var start = CommandLine.Describe(folder, "-e", Driver, "cases");
        start.FileName = perl;
        var theirs = (await CommandLine.FinishAsync(Process.Start(start))).Output.ReplaceLineEndings("\n").Split('\n');

        Assert.That(cases, Has.Count.GreaterThan(2000));
        Assert.That(cases.Zip(theirs).Where(pair => pair.First.Ours != pair.Second)
            .OrderBy(pair => pair.First.Edit.Length).Take(10), Is.Empty);
    }

    private static string Pattern(Random random, int depth)
    {
        var sequence = string.Concat(Enumerable.Range(0, random.Next(1, 4)).Select(_ => Piece(random, depth)));
        return random.Next(4) == 0 ? $"{sequence}|{Piece(random, depth)}" : sequence;
    }

    private static string Piece(Random random, int depth)
    {
        var atom = depth > 0 && random.Next(3) == 0
            ? $"{s_openings[random.Next(s_openings.Length)]}{Pattern(random, depth - 1)})"
            : s_atoms[random.Next(s_atoms.Length)];
        return atom is "" or "^" or @"\b" or @"\z" || random.Next(2) == 0
            ? atom
            : atom + s_quantifiers[random.Next(s_quantifiers.Length)];
    }
}
