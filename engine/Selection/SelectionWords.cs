using System.Globalization;
using RunTests.Engine.Results;
using RunTests.Engine.Suites;

namespace RunTests.Engine.Selection;

/// <summary>The numbers, ranges and keywords of a command line. Keywords match whatever their case.</summary>
internal sealed class SelectionWords
{
    public SelectionWords(IReadOnlyList<string> words)
    {
        for (var index = 0; index < words.Count; index++)
        {
            var word = words[index].Trim();
            if (word.Equals("to", StringComparison.OrdinalIgnoreCase))
            {
                var last = ++index < words.Count ? Number(words[index]) : null;
                var first = index >= 2 ? Number(words[index - 2]) : null;
                if (first is null || last is null || last < first)
                {
                    throw new UsageException(
                        "a range needs a number on each side of 'to', the smaller first: 45 to 67");
                }
                if (Wanted.Tests.Remove(new TestId(first.Value)))
                {
                    Ranges[^1] = new Range(first.Value, last.Value, "");
                }
                else
                {
                    // The first number ended another range, as in 1 to 5 to 9.
                    Ranges.AddRange(last > first ? [new Range(first.Value + 1, last.Value, "")] : []);
                }
            }
            else if (word.Length > 0)
            {
                Add(word);
            }
        }
    }

    /// <summary>The tests asked for by number, in the order given.</summary>
    public List<Range> Ranges { get; } = [];

    public Choice Wanted { get; } = new();

    public Choice Excluded { get; } = new();

    public Choice Ignored { get; } = new();

    private static int? Number(string text) =>
        int.TryParse(text, NumberStyles.None, null, out var number) && number < int.MaxValue ? number : null;

    private void Add(string word)
    {
        var choice = word[0] == '!' ? Excluded : word[0] == '~' ? Ignored : Wanted;
        var subject = choice == Wanted ? word : word[1..];
        var parts = subject.Split(':', 2);
        if (Number(parts[0]) is { } number)
        {
            var variant = parts.Length > 1 ? parts[1] : "";
            choice.Tests.Add(new TestId(number, variant));
            Ranges.AddRange(choice == Wanted ? [new Range(number, number, variant)] : []);
        }
        else if (subject.Length == 0 || (char.IsAsciiDigit(subject[0]) && !subject.Any(char.IsAsciiLetter)))
        {
            throw new UsageException($"'{word}' is not a test number or a keyword; write a range as 45 to 67");
        }
        else
        {
            choice.Keywords.Add(Format.Latin1.FromSystem(subject));
        }
    }

    /// <param name="Variant">The one instance that is meant; empty for all.</param>
    internal sealed record Range(int First, int Last, string Variant)
    {
        /// <summary>
        /// Up to this many files are looked for one by one, which is quicker than listing a large folder.
        /// </summary>
        private const int MostProbed = 200;

        public IEnumerable<int> In(Suite suite) => Last - First < MostProbed
            ? Enumerable.Range(First, Last - First + 1).Where(suite.Contains)
            : suite.Numbers.Where(number => number >= First && number <= Last);

        public override string ToString() => First == Last
            ? $"{new TestId(First, Variant)}"
            : $"from {First} to {Last}";
    }

    internal sealed class Choice
    {
        public HashSet<TestId> Tests { get; } = [];

        public HashSet<string> Keywords { get; } = new(StringComparer.OrdinalIgnoreCase);

        public bool Names(TestId test) => Tests.Contains(test) || Tests.Contains(test with { Variant = "" });
    }
}
