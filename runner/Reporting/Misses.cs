using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting;

/// <summary>All that a test missed, in words that two runs can be compared by.</summary>
internal static partial class Misses
{
    /// <summary>The subject of a failure that only a baseline made one.</summary>
    public const string BaselineSubject = "baseline";

    public const string StrictSubject = "strict";

    private const int LongestText = 240;

    private static readonly string s_machine = Environment.MachineName;

    /// <summary>
    /// A result's findings, and one more for a failure that none of them accounts for, such as a diff.
    /// </summary>
    public static IReadOnlyList<Finding> Of(TestResult result) =>
        result.Failure is { } failure && !IsAccountedFor(failure, result.Findings)
            ? [new Finding(Weight.Failure, $"{failure.Subject} holds", Gist(failure)), .. result.Findings]
            : result.Findings;

    public static (string Expected, string Seen) Key(this Finding miss) => (Masked(miss.Expected), Masked(miss.Seen));

    /// <summary>One printable line, without the ports that change from run to run.</summary>
    public static string Steady(string text) => VaryingText.WithoutPorts(OneLine(text));

    /// <summary>Repeated until it changes nothing, so that a text reads the same after it was stored.</summary>
    public static string OneLine(string text) =>
        LineBreak().Replace(SafeText.Of(text), " ").Trim() is var line && line == text ? line : OneLine(line);

    /// <summary>Its place in <see cref="Finding.Harms"/>. A harm that is not named ranks as a broken rule.</summary>
    public static int HarmRank(this Finding miss) =>
        Finding.Harms.TakeWhile(harm => harm != (Finding.Harms.Contains(miss.Harm) ? miss.Harm : "rule")).Count();

    /// <summary>The miss that speaks for a test: what a baseline does not hold, then by weight and harm.</summary>
    public static Finding? Worst(TestResult result) =>
        Of(result).MinBy(miss => (miss.Mark == BaselineMark.Recorded, miss.Weight, miss.HarmRank()));

    private static string Masked(string text) =>
        VaryingText.Mask(OneLine(text), s_machine) is var masked && masked == text ? masked : Masked(masked);

    private static bool IsAccountedFor(Failure failure, IReadOnlyList<Finding> findings) => failure.Subject switch
    {
        StrictSubject or BaselineSubject => true,
        "expect" or "explore" or "torture" => findings.Any(miss => miss.Weight == Weight.Failure),
        "target" => findings.Any(miss => miss.Harm == "crash"),
        _ => false,
    };

    /// <summary>A diff's changed lines, or the first statement of another failure.</summary>
    private static string Gist(Failure failure)
    {
        var lines = SafeText.Lines(failure.Detail);
        var hunks = lines.SkipWhile(line => !line.StartsWith("@@")).ToList();
        var telling = hunks.Count > 0
            ? hunks.Where(line => line is ['+' or '-', ..])
            : lines.Take(1).Concat(lines.Skip(1).TakeWhile(line => line.StartsWith(' ')));
        var text = Masked(string.Join('\n', telling.DefaultIfEmpty(failure.Location?.Message ?? "it failed")));

        // The digest keeps two long texts apart that begin alike.
        return text.Length <= LongestText ? text
            : $"{text[..LongestText]}... [{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..8]}]";
    }

    [GeneratedRegex(@"\n\s*")]
    private static partial Regex LineBreak();
}
