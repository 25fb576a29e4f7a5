namespace RunTests.Format.Preprocessing;

/// <summary>Keeps the lines that <c>%if</c>, <c>%else</c> and <c>%endif</c> let through.</summary>
public static class Conditions
{
    public static List<SourceLine> Apply(string path, List<SourceLine> lines, Func<string, bool> holds)
    {
        var kept = new List<SourceLine>(lines.Count);
        var open = new Stack<Branch>();
        foreach (var line in lines)
        {
            var showing = !open.TryPeek(out var innermost) || innermost.Showing;
            switch (Directive.Read(line.Text))
            {
                case { Word: "if", Condition: "" }:
                    throw Error(line, "%if has no condition", "write %if FEATURE or %if !FEATURE");
                case { Word: "if" } when open.Count == Limits.Nesting:
                    throw Error(
                        line, $"%if is nested deeper than the limit of {Limits.Nesting}", "flatten the conditions");
                case { Word: "if" } directive:
                    open.Push(new Branch(
                        line, showing, holds(directive.Condition) != directive.Negated, InElse: false));
                    break;
                case { Word: "else" } when innermost is { InElse: false }:
                    open.Push(open.Pop() with { InElse = true });
                    break;
                case { Word: "endif" } when innermost is not null:
                    open.Pop();
                    break;
                case { Word: var word }:
                    throw Error(line, $"%{word} has no %if", "remove it, or add the %if that it belongs to");
                case null when showing:
                    kept.Add(line);
                    break;
            }
        }
        return open.TryPeek(out var unclosed)
            ? throw Error(unclosed.Line, "%if is never closed", "add %endif on a line of its own")
            : kept;

        TestFormatException Error(SourceLine line, string message, string hint) =>
            new(new Diagnostic(Severity.Error, path, line.Number, message, hint, line.Text));
    }

    private sealed record Branch(SourceLine Line, bool OuterShowing, bool Holds, bool InElse)
    {
        public bool Showing => OuterShowing && Holds != InElse;
    }
}
