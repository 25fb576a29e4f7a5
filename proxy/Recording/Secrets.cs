using System.Text.RegularExpressions;
using RunTests.Proxy.Messages;

namespace RunTests.Proxy.Recording;

/// <summary>Keeps the credentials of one exchange out of its test. They are known by their names.</summary>
internal sealed partial class Secrets(IEnumerable<Field> fields)
{
    private const string Substitute = "left-out";
    private const int Shortest = 6;

    private const string Names =
        "authorization|authentication|cookie|token|secret|passw|pwd|api[-_]?key|access[-_]?key|credential|signature|session|jwt|csrf|xsrf";

    /// <summary>What the credential fields held, in case a server repeats it.</summary>
    private readonly List<string> _values =
    [
        .. fields.Where(field => IsCredential(field.Name))
            .SelectMany(field => field.Value.Split(';').Take(
                field.Name.StartsWith("set-", StringComparison.OrdinalIgnoreCase) ? 1 : int.MaxValue))
            .Select(part => part.Trim().Split([' ', '='], 2)[^1].Trim('"'))
            .Where(value => value.Length >= Shortest)
            .OrderByDescending(value => value.Length),
    ];

    public static bool IsCredential(string field) =>
        Name().IsMatch(field) || field.Split('-').Any(word => word.ToLowerInvariant() is "auth" or "key");

    /// <summary>
    /// Replaces them in a target, a field's value or content, and remembers them for the texts that follow.
    /// </summary>
    public string Hide(string text)
    {
        foreach (var pattern in new[] { Parameter(), JsonMember(), FormPart(), UserInfo() })
        {
            text = pattern.Replace(text, found =>
            {
                _values.AddRange(found.Groups["value"].Length >= Shortest ? [found.Groups["value"].Value] : []);
                return found.Groups["name"].Value + Substitute;
            });
        }
        return _values.Aggregate(text, (hidden, value) => hidden.Replace(value, Substitute));
    }

    [GeneratedRegex(Names, RegexOptions.IgnoreCase)]
    private static partial Regex Name();

    [GeneratedRegex(
        $@"(?<name>(?:^|[?&;#])(?:[-\w.%]{{0,40}}(?:{Names})[-\w.%]{{0,40}}|key|pass|auth|code|sig)=)(?<value>[^&\s""';]+)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Parameter();

    [GeneratedRegex($@"(?<name>""[-\w]{{0,40}}(?:{Names})[-\w]{{0,40}}""\s*:\s*"")(?<value>(?:[^""\\]|\\.)+)", RegexOptions.IgnoreCase)]
    private static partial Regex JsonMember();

    [GeneratedRegex($@"(?<name>name=""[-\w]{{0,40}}(?:{Names})[-\w]{{0,40}}""\r\n\r\n)(?<value>[^\r]+)", RegexOptions.IgnoreCase)]
    private static partial Regex FormPart();

    [GeneratedRegex(@"(?<name>://)(?<value>[^/@\s""]{1,200})(?=@)")]
    private static partial Regex UserInfo();
}
