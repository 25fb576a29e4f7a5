using System.CommandLine;
using System.CommandLine.Parsing;
using RunTests.Engine;
using RunTests.Runner.Options;

namespace RunTests.Runner.Cli;

/// <summary>Turns arguments into <see cref="Settings"/>.</summary>
internal static class CommandLine
{
    /// <summary>
    /// Stands for the digits that a bare <c>-j</c> lacks, so that it does not take the next argument.
    /// </summary>
    private const string Bare = "(none)";

    public static Settings Parse(IReadOnlyList<string> arguments)
    {
        arguments = ExpandMakeFlags(arguments);
        var settings = new Settings { Arguments = arguments, Flags = FlagTable.Groups };
        var options = FlagTable.Rows.ToDictionary(Describe);
        var words = new Argument<string[]>("selection");
        var command = new Command("runtests") { words };
        foreach (var option in options.Keys)
        {
            command.Add(option);
        }

        // Bundling would read -am as -a -m, and a keyword may start with @.
        var parsed = command.Parse(
            Normalise(arguments),
            new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        if (parsed.Errors is [var error, ..])
        {
            throw new UsageException(error.Message);
        }
        foreach (var result in parsed.CommandResult.Children.OfType<OptionResult>().Where(result => !result.Implicit))
        {
            var flag = options[result.Option];
            settings.Given.AddRange(result.Tokens.Select(token => token.Value)
                .DefaultIfEmpty("").Select(value => (flag, value == Bare ? "" : value)));
        }
        settings.Given.ForEach(given => given.Flag.Apply(settings, given.Value));
        settings.Words.AddRange(parsed.GetValue(words) ?? []);
        return settings;
    }

    private static Option Describe(Flag flag) => flag.Value == FlagValue.None
        ? new Option<bool>(flag.Name, flag.Aliases) { Arity = ArgumentArity.Zero }
        : new Option<string[]>(flag.Name, flag.Aliases) { Arity = ArgumentArity.OneOrMore };

    /// <summary>Splits <c>-j4</c> into a flag and a value, and catches a flag whose value is missing.</summary>
    private static List<string> Normalise(IReadOnlyList<string> arguments)
    {
        var byName = FlagTable.Rows.SelectMany(flag => flag.Names.Select(name => (name, flag))).ToDictionary();
        var result = new List<string>();
        for (var index = 0; index < arguments.Count; index++)
        {
            var argument = arguments[index];
            if (byName.TryGetValue(argument, out var flag) && flag.Value == FlagValue.Required)
            {
                var missing = ++index == arguments.Count || byName.ContainsKey(arguments[index]);
                result.AddRange(
                    argument,
                    missing ? throw new UsageException($"{argument} needs a value: {flag.Usage}") : arguments[index]);
            }
            else if (flag?.Value == FlagValue.Joined)
            {
                result.AddRange(flag.Name, Bare);
            }
            else if (argument.Length > 2 && byName.TryGetValue(argument[..2], out flag)
                && flag.Value == FlagValue.Joined
                && !char.IsAsciiLetter(argument[2]))
            {
                result.AddRange(flag.Name, argument[2..].TrimStart('='));
            }
            else if (argument.Split('=', 2) is [var name, var value] && byName.TryGetValue(name, out flag))
            {
                result.AddRange(name, flag.Value == FlagValue.None ? throw new UsageException($"{name} takes no value")
                    : value.Length == 0 ? throw new UsageException($"{name} needs a value: {flag.Usage}") : value);
            }
            else
            {
                result.Add(argument);
            }
        }
        return result;
    }

    /// <summary>curl's CMake targets end the command line with a literal <c>$TFLAGS</c>.</summary>
    private static IReadOnlyList<string> ExpandMakeFlags(IReadOnlyList<string> arguments) =>
        arguments is [.., "$TFLAGS"]
        ?
        [
            .. arguments.SkipLast(1),
            .. (Environment.GetEnvironmentVariable("TFLAGS") ?? "")
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
        ]
        : arguments;
}
