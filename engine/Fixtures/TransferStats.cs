using System.Text.Json;
using System.Text.RegularExpressions;
using RunTests.Format;
using RunTests.Format.Fixtures;

namespace RunTests.Engine.Fixtures;

/// <summary>
/// What <c>curl -w '%{json}\n'</c> printed: the fields of each transfer, in the order of the command line.
/// </summary>
internal sealed partial class TransferStats
{
    private const int MostShown = 20;

    private readonly List<Dictionary<string, string>> _transfers;

    private TransferStats(List<Dictionary<string, string>> transfers) => _transfers = transfers;

    /// <summary>
    /// Gives the statistics, or else why the output is none. Other lines are refused: one could hide a transfer.
    /// </summary>
    public static (TransferStats? Stats, string? Problem) Read(IEnumerable<string> lines)
    {
        var transfers = new List<Dictionary<string, string>>();
        foreach (var (index, line) in lines.Index().Where(entry => !string.IsNullOrWhiteSpace(entry.Item)))
        {
            if (Fields(line) is not { } fields)
            {
                return (null,
                    $"line {index + 1} of the standard output is not a JSON object: "
                    + $"{line[..Math.Min(line.Length, 200)]}");
            }
            transfers.Add(fields);
        }

        // Parallel transfers are printed as they end.
        return transfers.Count == 0
            ? (null, @"the command printed no statistics; give curl -w '%{json}\n'")
            : (new TransferStats(
                    [.. transfers.OrderBy(fields => StatsRule.Number(fields.GetValueOrDefault("urlnum", "")))]),
                null);
    }

    /// <summary>What was seen instead, if the rule does not hold; otherwise null.</summary>
    public string? Violation(StatsRule rule)
    {
        if (rule.Scope == StatsScope.Count)
        {
            return rule.Admits($"{_transfers.Count}") ? null : $"the number of transfers is {_transfers.Count}";
        }
        if (rule.Position > _transfers.Count)
        {
            return $"there is no transfer {rule.Position}, only {_transfers.Count}";
        }
        if (_transfers.Find(fields => !fields.ContainsKey(rule.Field)) is { } lacking)
        {
            var hint = Spelling.Nearest(rule.Field, lacking.Keys) is { } near ? $"; did you mean {near}?" : "";
            return $"this curl reports no {rule.Field}{hint}";
        }
        var values = _transfers.ConvertAll(fields => fields[rule.Field]);
        var seen =
            $"{rule.Field} is {string.Join(", ", values.Take(MostShown))}{(values.Count > MostShown ? ", ..." : "")}";
        if (rule.Relation == "!=" && values.TrueForAll(value => StatsRule.Number(value) is not null)
            && Array.Find(rule.Choices, choice =>
                StatsRule.Number(choice) is null && !values.Contains(choice) && choice != "null"
                && char.IsAsciiDigit(choice.FirstOrDefault()) && !choice.Contains('.')) is { } slip)
        {
            return $"{slip} is not a number, so it would never be seen: {seen}";
        }
        return rule.Scope switch
        {
            StatsScope.Each => values.FindIndex(value => !rule.Admits(value)) is var index and >= 0
                ? Describe(index, rule.Field)
                : null,
            StatsScope.One => rule.Admits(values[rule.Position - 1]) ? null : Describe(rule.Position - 1, rule.Field),
            StatsScope.Any => values.Exists(rule.Admits) ? null : seen,
            _ when values.Exists(value => StatsRule.Number(value) is null) => $"only numbers have a sum, and {seen}",
            _ => values.Sum(StatsRule.Number) is var sum && rule.Admits($"{sum}") ? null : $"the sum is {sum}: {seen}",
        };
    }

    private static Dictionary<string, string>? Fields(string line)
    {
        try
        {
            // Each char is a byte, and comes back as one, so text that is not UTF-8 does no harm.
            using var json = JsonDocument.Parse(PaddedZero().Replace(line, "0"));
            return json.RootElement.EnumerateObject().DistinctBy(field => field.Name)
                .ToDictionary(field =>
                    field.Name, field => field.Value.ValueKind == JsonValueKind.String
                        ? field.Value.GetString()!
                        : field.Value.GetRawText());
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>Older releases of curl print a missing status code as 000, which is not JSON.</summary>
    [GeneratedRegex("""(?<=[^\\]":)000(?=[,}])""")]
    private static partial Regex PaddedZero();

    private string Describe(int index, string field)
    {
        var error = _transfers[index].GetValueOrDefault("errormsg", "null");
        var remark = error == "null" ? "" : $" ({error})";
        return $"in transfer {index + 1} of {_transfers.Count}, {field} is {_transfers[index][field]}{remark}";
    }
}
