using System.Globalization;

namespace RunTests.Format.Schema;

/// <summary>
/// Reads the sections of curl's format that hold values rather than data. A bad value is an error, never a default.
/// </summary>
public static class CurlContent
{
    private static readonly string[] s_commandOptions =
        ["no-q", "no-output", "no-stdout", "no-include", "no-memdebug", "force-output", "binary-trace"];

    private static readonly string[] s_switches = ["crlf", "nonewline", "nocheck", "sendzero", "base64", "hex"];

    /// <summary>The exit codes that <c>&lt;errorcode&gt;</c> accepts.</summary>
    public static IReadOnlyList<int> ExitCodes(Section? section)
    {
        if (section?.Entries.FirstOrDefault(line => line.Text[0] != '#') is not { Text: not null } first)
        {
            return [0];
        }
        return [.. first.Text.Split('#')[0]
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(code =>
            int.TryParse(code, out var value)
                ? value
                : throw section.Error(
                    $"\"{code}\" is not an exit code", "write a number, or several with commas between", first))];
    }

    /// <summary>The bounds in <c>&lt;limits&gt;</c>; null for one that it does not set.</summary>
    public static (long? Allocations, long? Bytes) MemoryLimits(Section? section)
    {
        (long? Allocations, long? Bytes) limits = (null, null);
        foreach (var line in section?.Entries.Where(line => line.Text[0] != '#') ?? [])
        {
            var parts = line.Text.Split(':', 2, StringSplitOptions.TrimEntries);
            long? value = long.TryParse(parts[^1], NumberStyles.None, null, out var number) ? number : null;
            limits = (parts[0].ToLowerInvariant(), value) switch
            {
                ("allocations", not null) => limits with { Allocations = value },
                ("maximum allocated", not null) => limits with { Bytes = value },
                _ => throw section!.Error(
                    "this is not a limit", "write Allocations: NUMBER or Maximum allocated: NUMBER", line),
            };
        }
        return limits;
    }

    /// <summary>A number of seconds in an attribute of <c>&lt;command&gt;</c>.</summary>
    public static TimeSpan? Seconds(Section? command, string attribute) => command?.Attribute(attribute) switch
    {
        null => null,
        var text when ushort.TryParse(text, out var seconds) => TimeSpan.FromSeconds(seconds),
        var text => throw command.Error($"{attribute}=\"{text}\" is not a number of seconds", "write a whole number"),
    };

    public static bool HasOption(Section? command, string option) =>
        command?.Attribute("option")?.Contains(option, StringComparison.Ordinal) == true;

    /// <summary>Values that curl's runner accepts, and reads otherwise than their author is likely to mean.</summary>
    internal static IEnumerable<Diagnostic> Slips(Section section)
    {
        foreach (var (name, value) in section.Attributes)
        {
            if (s_switches.Contains(name) && section.Has(name) && value is not ("yes" or "1" or "true")
                && (name, value) is not ("crlf", "headers"))
            {
                yield return section.Diagnose(
                    Severity.Warning, $"{name}=\"{value}\" counts as yes",
                    $"write {name}=\"yes\"{(name == "crlf" ? " or crlf=\"headers\"" : "")}, or remove the attribute");
            }
        }
        if (section.Name is "command" or "setenv" or "postcheck"
            && section.Lines.FirstOrDefault(line => line.Text.EndsWith("\r\n", StringComparison.Ordinal))
                is { Text: not null } stray)
        {
            yield return section.Diagnose(
                Severity.Lint, $"the carriage return that ends this line is part of <{section.Name}>",
                "the file mixes line ends; save it with line feeds", stray);
        }
        if (section.Name == "errorcode"
            && section.Entries.Where(line => char.IsAsciiDigit(line.Text[0]))
                .Skip(1).FirstOrDefault() is { Text: not null } second)
        {
            yield return section.Diagnose(
                Severity.Warning, "only the first line of <errorcode> counts",
                "write several codes on one line, with commas between", second);
        }
    }

    internal static void ValidateCommand(Section command)
    {
        _ = (Seconds(command, "timeout"), Seconds(command, "delay"));
        if (command.Attribute("type") is not (null or "default" or "perl" or "shell") and var type)
        {
            throw command.Error($"unknown command type \"{type}\"", "the types are perl and shell");
        }
        var options = command.Attribute("option")?.Split([',', '/', ' '], StringSplitOptions.RemoveEmptyEntries) ?? [];
        if (options.Except(s_commandOptions).FirstOrDefault() is { } unknown)
        {
            throw command.Error(
                $"unknown command option \"{unknown}\"", $"the options are {string.Join(", ", s_commandOptions)}");
        }
    }

    internal static void ValidateFile(Section file)
    {
        if (!file.Has("name"))
        {
            throw file.Error($"<{file.Name}> has no name attribute", $"write <{file.Name} name=\"%LOGDIR/NAME\">");
        }
    }
}
