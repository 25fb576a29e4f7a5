using System.Globalization;
using RunTests.Engine;

namespace RunTests.Runner.Options;

internal enum FlagValue
{
    None,

    /// <summary>In the next argument, or after an equals sign.</summary>
    Required,

    /// <summary>Digits joined to the flag, as in <c>-j4</c>. They may be left out.</summary>
    Joined,
}

/// <summary>A row of the flag table. Parsing, the help text and the manual's list all come from these.</summary>
/// <param name="Apply">Gets the value, or "" if there is none.</param>
internal sealed record Flag(
    string Name, FlagValue Value, string Placeholder, string Help, Action<Settings, string> Apply)
{
    public string[] Aliases { get; init; } = [];

    public IEnumerable<string> Names => [Name, .. Aliases];

    /// <summary>How the flag is written in the help text.</summary>
    public string Usage => string.Join(", ", Names) + Value switch
    {
        FlagValue.None => "",
        FlagValue.Joined => Name.StartsWith("--") ? $"[={Placeholder}]" : $"[{Placeholder}]",
        _ => Placeholder == "N" ? "=N" : $" {Placeholder}",
    };

    public static Flag Switch(string name, string help, Action<Settings> apply) =>
        new(name, FlagValue.None, "", help, (settings, _) => apply(settings));

    public static Flag Text(string name, string placeholder, string help, Action<Settings, string> apply) =>
        new(name, FlagValue.Required, placeholder, help, apply);

    public static Flag Number(
        string name, string help, Action<Settings, int> apply, int least = 0, int most = int.MaxValue) =>
        new(name, FlagValue.Required, "N", help, (settings, value) =>
            apply(settings, ToNumber(name, value, least, most)));

    public static Flag JoinedNumber(
        string name, string help, Action<Settings, int?> apply, int least = 0, int most = int.MaxValue) =>
        new(name, FlagValue.Joined, "N", help, (settings, value) =>
            apply(settings, value.Length == 0 ? null : ToNumber(name, value, least, most)));

    private static int ToNumber(string name, string value, int least, int most) =>
        int.TryParse(value, NumberStyles.None, null, out var number) && number >= least && number <= most
            ? number
            : throw new UsageException(
                $"{name} needs a whole number from {least}{(most == int.MaxValue ? " up" : $" to {most}")}, "
                + $"not '{value}'");
}
