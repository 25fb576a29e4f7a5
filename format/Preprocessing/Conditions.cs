using System.Text.RegularExpressions;

namespace RunTests.Format.Preprocessing;

/// <summary>Keeps the lines that <c>%if</c>, <c>%else</c> and <c>%endif</c> let through.</summary>
public static partial class Conditions
{
    public static List<SourceLine> Apply(string path, List<SourceLine> lines, Func<string, bool> holds)
    {
        var kept = new List<SourceLine>(lines.Count);
        var open = new Stack<Branch>();
        foreach (var line in lines)
        {
            var showing = !open.TryPeek(out var innermost) || innermost.Showing;
            var directive = line.Text.AsSpan().TrimStart(" \t").StartsWith('%') ? Directive().Match(line.Text) : Match.Empty;
            switch (directive.Groups["word"].Value)
            {
                case "if" when directive.Groups["name"].Length == 0:
                    throw Error(line, "%if has no condition", "write %if FEATURE or %if !FEATURE");
                case "if" when open.Count == Limits.Nesting:
                    throw Error(line, $"%if is nested deeper than the limit of {Limits.Nesting}", "flatten the conditions");
                case "if":
                    open.Push(new Branch(line, showing, holds(directive.Groups["name"].Value) != directive.Groups["not"].Success, InElse: false));
                    break;
                case "else" when innermost is { InElse: false }:
                    open.Push(open.Pop() with { InElse = true });
                    break;
                case "endif" when innermost is not null:
                    open.Pop();
                    break;
                case "else" or "endif":
                    throw Error(line, $"%{directive.Groups["word"].Value} has no %if", "remove it, or add the %if that it belongs to");
                default:
                    if (showing)
                    {
                        kept.Add(line);
                    }
                    break;
            }
        }
        return open.TryPeek(out var unclosed) ? throw Error(unclosed.Line, "%if is never closed", "add %endif on a line of its own") : kept;

        TestFormatException Error(SourceLine line, string message, string hint) =>
            new(new Diagnostic(Severity.Error, path, line.Number, message, hint, line.Text));
    }

    [GeneratedRegex(@"\A[ \t]*%(?:(?<word>if)(?=\s|\z)[ \t]*(?<not>![ \t]*)?(?<name>\S*)|(?<word>else|endif)\b)")]
    private static partial Regex Directive();

    private sealed record Branch(SourceLine Line, bool OuterShowing, bool Holds, bool InElse)
    {
        public bool Showing => OuterShowing && Holds != InElse;
    }
}
