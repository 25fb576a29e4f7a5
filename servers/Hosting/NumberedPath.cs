namespace RunTests.Servers.Hosting;

/// <summary>Reads which reply a path asks for: in test 7, <c>/7</c> is <c>&lt;data&gt;</c> and <c>/70002</c> is <c>&lt;data2&gt;</c>.</summary>
internal static class NumberedPath
{
    private const int PartsInTest = 10_000;

    /// <summary>The part in the first number after the last slash; null if there is no such number or it is another test's.</summary>
    public static int? Part(string path, int testNumber)
    {
        var slash = path.LastIndexOf('/');
        var digits = string.Concat(path.Skip(slash + 1).SkipWhile(letter => !char.IsAsciiDigit(letter)).TakeWhile(char.IsAsciiDigit));
        if (slash < 0 || !long.TryParse(digits, out var number))
        {
            return null;
        }
        return number == testNumber ? 0 : number / PartsInTest == testNumber ? (int)(number % PartsInTest) : null;
    }

    public static string SectionOf(int part) => part == 0 ? "data" : $"data{part}";
}
