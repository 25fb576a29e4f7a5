using System.Text.RegularExpressions;
using RunTests.Format.Dialects;
using RunTests.Format.Parsing;

namespace RunTests.Format.Loading;

/// <summary>Reads <c>&lt;params&gt;</c>.</summary>
public static partial class ParameterReader
{
    private const int MostInstances = 1000;

    /// <summary>One set for each combination of values; just <see cref="Parameters.None"/> for a file without parameters.</summary>
    public static IReadOnlyList<Parameters> Instances(TestFile file)
    {
        List<Parameters> instances = [Parameters.None];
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
            instances = [.. instances.SelectMany(instance => choices.Select(choice => instance.With(name, choice)))];
        }
        return instances;
    }

    [GeneratedRegex(@"\A(?<name>[A-Za-z][A-Za-z0-9_]*):(?:[ \t]*(?<value>(?>[^ \t,]+)))+\z")]
    private static partial Regex Declaration();
}
