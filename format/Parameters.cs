using System.Text.RegularExpressions;
using RunTests.Format.Dialects;
using RunTests.Format.Parsing;

namespace RunTests.Format;

/// <summary>The values that one instance of a file with <c>&lt;params&gt;</c> runs with.</summary>
public sealed partial class Parameters(IReadOnlyList<KeyValuePair<string, string>> values)
{
    private const int MostInstances = 1000;

    public static Parameters None { get; } = new([]);

    public IReadOnlyList<KeyValuePair<string, string>> Values { get; } = values;

    /// <summary>One set for each combination of values; just <see cref="None"/> for a file without parameters.</summary>
    public static IReadOnlyList<Parameters> Of(TestFile file)
    {
        List<Parameters> instances = [None];
        if (!file.Text.Contains("<params")
            || SectionReader.Read(file.Number, file.Path, Dialect.Latest, SourceLine.Split(file.Text)).Find("info", "params") is not { } section)
        {
            return instances;
        }
        foreach (var line in section.Entries.Where(line => line.Text[0] != '#'))
        {
            var match = Declaration().Match(line.Text);
            var name = match.Groups["name"].Value;
            var choices = match.Groups["value"].Captures.Select(capture => capture.Value).Distinct().ToList();
            if (!match.Success || instances[0].Values.Any(pair => pair.Key == name))
            {
                throw section.Error("this does not declare a new parameter", "write NAME: value value ..., with each name once and no comma in a value", line);
            }
            if (instances.Count * choices.Count > MostInstances)
            {
                throw section.Error($"the parameters are over the limit of {MostInstances} combinations", "split the test", line);
            }
            instances = [.. instances.SelectMany(instance => choices.Select(choice => new Parameters([.. instance.Values, new(name, choice)])))];
        }
        return instances;
    }

    /// <summary>Whether a condition of the form <c>NAME=value</c> holds.</summary>
    public bool Satisfies(string condition) => Values.Any(pair => condition == $"{pair.Key}={pair.Value}");

    public override string ToString() => string.Join(',', Values.Select(pair => $"{pair.Key}={pair.Value}"));

    [GeneratedRegex(@"\A(?<name>[A-Za-z][A-Za-z0-9_]*):(?:[ \t]*(?<value>(?>[^ \t,]+)))+\z")]
    private static partial Regex Declaration();
}
