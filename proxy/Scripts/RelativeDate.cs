using System.Globalization;
using System.Text.RegularExpressions;

namespace RunTests.Proxy.Scripts;

/// <summary>A field value such as <c>date(-60)</c> or <c>date(+60 asctime)</c>: so many seconds from now.</summary>
/// <param name="Form">Empty for the usual one.</param>
internal sealed partial record RelativeDate(int Seconds, string Form)
{
    /// <summary>Null if the value is something else.</summary>
    public static RelativeDate? Read(string value, Words words) =>
        !value.StartsWith("date(") ? null
        : Notation().Match(value) is { Success: true } date ? new(int.Parse(date.Groups[1].Value), date.Groups[2].Value)
        : throw words.Error(
            $"\"{value}\" is not a date", "write it as date(-60), date(+60 rfc850) or date(0 asctime)");

    /// <summary>In one of the three forms of RFC 9110 5.6.7.</summary>
    public string From(DateTime now)
    {
        var date = now.AddSeconds(Seconds);
        return string.Format(
            CultureInfo.InvariantCulture,
            Form switch
            {
                "rfc850" => "{0:dddd, dd-MMM-yy HH:mm:ss} GMT",
                "asctime" => "{0:ddd MMM} {1,2} {0:HH:mm:ss yyyy}",
                _ => "{0:R}",
            },
            date,
            date.Day);
    }

    [GeneratedRegex(@"^date\(([-+]?[0-9]{1,9})(?: (rfc850|asctime))?\)$")]
    private static partial Regex Notation();
}
