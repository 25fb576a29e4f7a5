using System.Text.RegularExpressions;

namespace RunTests.Format.Linting;

/// <summary>Finds checks that are made, but that hold whatever the command does.</summary>
internal static partial class IdleChecks
{
    public static IEnumerable<Diagnostic> In(Section section) => (section.Group, section.Name) switch
    {
        ("verify", "notexists") => section.Entries.Where(line => line.Text[0] != '#')
            .SelectMany(line => AbsentPath(section, line.Text, line)),
        ("verify", ['f', 'i', 'l', 'e', ..]) when section.IsEmpty =>
            AbsentPath(section, section.Attribute("name") ?? "", section.Opening),
        (_, "postcheck") => LostResults(section),
        _ => [],
    };

    /// <summary>A path that names no file at all is absent after any command.</summary>
    private static IEnumerable<Diagnostic> AbsentPath(Section section, string path, SourceLine line)
    {
        var slip = path.AsSpan().ContainsAny('*', '?') ? "a wildcard is not expanded"
            : path is ['"' or '\'', ..] ? "the quotes are part of the name"
            : Variable().Match(path) is { Success: true } variable ? $"{variable.Value} is not expanded"
            : SecondPath().IsMatch(path) ? "the whole line is one name"
            : null;
        const string hint = "write one plain path, such as %LOGDIR/out";
        return slip is null
            ? []
            : [section.Diagnose(Severity.Warning, $"this path is always absent: {slip}", hint, line)];
    }

    /// <summary>The shell goes on after a failed command, and returns what the last one did.</summary>
    private static IEnumerable<Diagnostic> LostResults(Section section)
    {
        var lines = section.Entries.Where(line => line.Text[0] != '#').ToList();
        return lines.Exists(line => Steered().IsMatch(line.Text)) ? []
            : from line in lines.SkipLast(1)
              where BareTest().IsMatch(line.Text)
              select section.Diagnose(
                  Severity.Warning, "the result of this line is lost: only the last command counts",
                  "end it with &&", line);
    }

    [GeneratedRegex(@"%(?![0-9A-F]{2})[A-Z][A-Z0-9_]{2,}|%(?i:logdir|pwd|testnumber)|\$\{?[A-Z][A-Z_]{2,}")]
    private static partial Regex Variable();

    [GeneratedRegex(@"\A([^\s/]+)/\S+\s+\1/|\s#")]
    private static partial Regex SecondPath();

    [GeneratedRegex(@"\A(?:! +)?(?:test|\[|grep|cmp|diff) (?!.*(?:\|\||>|&&\z|[\\|]\z))")]
    private static partial Regex BareTest();

    [GeneratedRegex(@"\bset -[a-z]*e|\$\?")]
    private static partial Regex Steered();
}
