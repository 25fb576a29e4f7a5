using System.Text.RegularExpressions;
using RunTests.Format.Preprocessing;

namespace RunTests.Format.Linting;

/// <summary>
/// Finds the conditions that can never hold, or never fail. The checks behind them would silently vanish.
/// </summary>
/// <param name="declared">The values of each of the file's parameters.</param>
/// <param name="isKnown">Whether a condition is one that this run supplies, be it true or false now.</param>
internal sealed partial class ConditionLinter(
    string path, IReadOnlyDictionary<string, string[]> declared, Func<string, bool> isKnown)
{
    private const string Forms = "write %if NAME=value or %if !NAME=value, without spaces; nest them to join them";

    private readonly List<Diagnostic> _found = [];

    /// <summary>The open conditions, each with whether it holds in the branch that is being read.</summary>
    private readonly List<(string Condition, bool Holds)> _open = [];

    /// <param name="lines">A whole file, whose directives are known to pair up.</param>
    public List<Diagnostic> Inspect(List<SourceLine> lines)
    {
        foreach (var line in lines.TakeWhile(_ => _found.Count < Limits.Findings))
        {
            if (Directive.Read(line.Text) is { } directive)
            {
                Follow(directive, line);
            }
            else if (_open.Count > 0 && line.Text.Contains('%')
                && Borrowed().Match(line.Text) is { Success: true } word)
            {
                Report(Severity.Error, line, $"there is no {word.Value.Trim()}", "nest an %if inside %else");
            }
        }
        return _found;
    }

    private void Follow(Directive directive, SourceLine line)
    {
        var (before, wasReachable) = (_found.Count, true);
        if (directive.Word == "if")
        {
            wasReachable = IsReachable();
            _open.Add((directive.Condition, !directive.Negated));
            InspectCondition(directive, line);
        }
        else
        {
            var (condition, held) = _open[^1];
            _open.RemoveAt(_open.Count - 1);
            wasReachable = directive.Word == "else" && IsReachable();
            _open.AddRange(directive.Word == "else" ? [(condition, !held)] : []);
        }
        if (_found.Count > before)
        {
            return;
        }
        if (directive.Word != "endif" && directive.Rest is [not '#', ..])
        {
            Report(
                Severity.Warning, line, $"part of the line is ignored: {directive.Rest}",
                "nest conditions to join them");
        }
        else if (wasReachable && !IsReachable())
        {
            Report(
                Severity.Warning, line, "nothing reaches this branch",
                "the parameters or the conditions around it rule it out");
        }
    }

    private void InspectCondition(Directive directive, SourceLine line)
    {
        var condition = directive.Condition;
        var name = ParameterName().Match(condition).Groups[1].Value;
        if (declared.TryGetValue(name, out var values))
        {
            InspectParameter(directive, name, values, line);
        }
        else if (isKnown(condition) || FeatureNames.IsKnown(condition))
        {
            return;
        }
        else if (condition.Contains('=') || directive.Rest.StartsWith('='))
        {
            // An extension may give the parameter to other instances of the test, so only a near miss is certain.
            var meant = Spelling.Nearest(name, declared.Keys);
            var hint = meant is null ? "declare it in <params>" : $"did you mean {meant}?";
            Report(meant is null ? Severity.Warning : Severity.Error, line, $"there is no parameter {name}", hint);
        }
        else
        {
            var meant = Spelling.Nearest(condition, FeatureNames.All);
            var hint = meant is null ? "it may be from a later curl than this runner knows" : $"did you mean {meant}?";
            Report(Severity.Warning, line, $"unknown feature {condition}, which counts as lacking", hint);
        }
    }

    private void InspectParameter(Directive directive, string name, string[] values, SourceLine line)
    {
        if (!directive.Condition.StartsWith($"{name}=", StringComparison.Ordinal) || directive.Rest is [not '#', ..])
        {
            if (directive.Rest is [not '#', ..] || !FeatureNames.IsKnown(directive.Condition))
            {
                Report(Severity.Error, line, $"this is not a condition on the parameter {name}", Forms);
            }
        }
        else if (directive.Condition[(name.Length + 1)..] is var value && !values.Contains(value)
            && !isKnown(directive.Condition))
        {
            // A file may keep the branch for a value that was taken out of its list.
            var slip = Spelling.Nearest(value, values) is { } meant
                && value.Equals(meant, StringComparison.OrdinalIgnoreCase);
            var severity = slip || value.AsSpan().ContainsAny("=|,\"'") ? Severity.Error : Severity.Warning;
            Report(severity, line, $"{name} is never {value}", $"its values are {string.Join(' ', values)}");
        }
    }

    private bool IsReachable() =>
        !_open.Exists(one => _open.Contains((one.Condition, !one.Holds)))
        && declared.All(parameter => parameter.Value.Any(value => Admits(parameter.Key, value)));

    private bool Admits(string name, string value) => _open.TrueForAll(one =>
        !one.Condition.StartsWith($"{name}=", StringComparison.Ordinal)
            || one.Condition == $"{name}={value}" == one.Holds);

    private void Report(Severity severity, SourceLine line, string message, string hint) =>
        _found.Add(new Diagnostic(severity, path, line.Number, message, hint, line.Text));

    [GeneratedRegex(@"\A%?(\w*)")]
    private static partial Regex ParameterName();

    /// <summary>What other preprocessors have. In a hidden branch it would never be noticed.</summary>
    [GeneratedRegex(@"\A[ \t]*%(?:elif|elsif|elseif)\s")]
    private static partial Regex Borrowed();
}
