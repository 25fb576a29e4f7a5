using System.Text.RegularExpressions;
using RunTests.Format.Dialects;
using RunTests.Format.Parsing;

namespace RunTests.Format.Loading;

/// <summary>Reads <c>&lt;params&gt;</c>.</summary>
public static partial class ParameterReader
{
    private const int MostInstances = 1000;
    private const string Form = "write NAME: value value ..., with each name once and no comma in a value";

    /// <summary>One set for each combination of values; just <see cref="Parameters.None"/> if there are none.</summary>
    /// <exception cref="TestFormatException">The section is malformed.</exception>
    public static IReadOnlyList<Parameters> Instances(TestFile file)
    {
        List<Parameters> instances = [Parameters.None];
        foreach (var (name, values) in Declared(file))
        {
            instances = [.. instances.SelectMany(instance => values.Select(value => instance.With(name, value)))];
        }
        return instances;
    }

    /// <summary>The values of each parameter, in file order.</summary>
    /// <exception cref="TestFormatException">The section is malformed.</exception>
    internal static OrderedDictionary<string, string[]> Declared(TestFile file)
    {
        var declared = new OrderedDictionary<string, string[]>();
        if (!file.Text.Contains("<params") || Find(file) is not { } section)
        {
            return declared;
        }
        var combinations = 1;
        foreach (var line in section.Entries.Where(line => line.Text[0] != '#'))
        {
            var match = Declaration().Match(line.Text);
            var values = match.Groups["value"].Captures.Select(capture => capture.Value).Distinct().ToArray();
            if (!match.Success || !declared.TryAdd(match.Groups["name"].Value, values))
            {
                throw section.Error("this does not declare a new parameter", Form, line);
            }
            if ((long)combinations * values.Length > MostInstances)
            {
                var excess = $"the parameters are over the limit of {MostInstances} combinations";
                throw section.Error(excess, "split the test", line);
            }
            combinations *= values.Length;
        }
        return declared;
    }

    private static Section? Find(TestFile file) =>
        SectionReader.Read(file.Number, file.Path, Dialect.Latest, file.Lines()).Find("info", "params");

    [GeneratedRegex(@"\A(?<name>[A-Za-z][A-Za-z0-9_]*):(?:[ \t]*(?<value>(?>[^ \t,]+)))+\z")]
    private static partial Regex Declaration();
}
