using RunTests.Engine.Suites;
using RunTests.Format;

namespace RunTests.Engine.Client;

/// <summary>An environment variable that a settings file gives to all commands of the tests.</summary>
/// <param name="Value">As bytes; null for the value that <c>-o</c> has under the same name.</param>
internal sealed record Export(string Name, string? Value)
{
    /// <summary>Adds the run's exports to an environment, and returns it.</summary>
    public static Dictionary<string, string> AddAll(
        Dictionary<string, string> environment, ClientOptions options, Suite suite)
    {
        foreach (var export in options.Exports)
        {
            if ((export.Value ?? OptionValue(export.Name, options, suite)) is { } value)
            {
                environment[export.Name] = value;
            }
        }
        return environment;
    }

    /// <summary>
    /// The suite's folders are known even without <c>-o</c>. They are made absolute, since a slot may work in a folder
    /// of its own.
    /// </summary>
    private static string? OptionValue(string name, ClientOptions options, Suite suite)
    {
        var value = name switch
        {
            "TESTDIR" => suite.Folder is { } folder ? Path.GetFullPath(folder) : null,
            "srcdir" => Path.GetFullPath(suite.SourceName),
            _ => options.Option(name),
        };
        return value is null ? null : Latin1.FromSystem(value);
    }
}
