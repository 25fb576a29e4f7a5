using RunTests.Proxy.Targets;
using RunTests.Runner.Options;

namespace RunTests.Runner.Install;

/// <summary>What a shell can offer as a flag's value.</summary>
/// <param name="Words">They need no quoting in any shell.</param>
internal sealed record ValueHint(IReadOnlyList<string> Words, bool Files)
{
    public static ValueHint For(Flag flag) =>
        new([.. WordsFor(flag)], flag.Placeholder.Split('|').Any(kind => kind is "FILE" or "PATH"));

    private static IEnumerable<string> WordsFor(Flag flag) => flag.Name switch
    {
        "--generate" => GenerateCommand.Kinds,
        "--target" => TargetProfile.BuiltInNames,
        "-o" => OptionVariables.Names.Distinct().Select(name => $"{name}="),
        _ => [],
    };
}
