namespace RunTests.Servers.Hosting;

/// <summary>
/// Which reply a number in a request asks for: <c>7</c> is test 7's <c>&lt;data&gt;</c>, and <c>70002</c> its
/// <c>&lt;data2&gt;</c>.
/// </summary>
internal readonly record struct DocumentNumber(int Test, int Part)
{
    private const int PartsInTest = 10_000;

    /// <param name="running">The running test. Its own number is never split, however large.</param>
    public static DocumentNumber Of(int number, int running) =>
        number > PartsInTest && number != running ? new(number / PartsInTest, number % PartsInTest) : new(number, 0);

    /// <summary>From the first number in a name; null if there is none.</summary>
    public static DocumentNumber? FirstIn(ReadOnlySpan<char> name, int running) =>
        name.IndexOfAnyInRange('0', '9') is var start and >= 0 && LeadingNumber(name[start..]) is { } number
            ? Of(number, running)
            : null;

    /// <summary>The part that a name asks for; null if its first number is not one of the running test.</summary>
    public static int? OwnPartIn(ReadOnlySpan<char> name, int running) =>
        FirstIn(name, running) is { } found && found.Test == running ? found.Part : null;

    /// <summary>The same for the name after a path's last slash; null without a slash.</summary>
    public static int? OwnPart(string path, int running) =>
        path.LastIndexOf('/') is var slash and >= 0 ? OwnPartIn(path.AsSpan(slash + 1), running) : null;

    /// <summary>The number that a text starts with; null if there is none, or it is too large.</summary>
    public static int? LeadingNumber(ReadOnlySpan<char> text)
    {
        var end = text.IndexOfAnyExceptInRange('0', '9');
        return int.TryParse(end < 0 ? text : text[..end], out var number) ? number : null;
    }

    /// <summary>The name of a part's section, such as <c>data</c> or <c>connect1001</c>.</summary>
    public static string SectionOf(int part, string stem = "data") => part == 0 ? stem : $"{stem}{part}";
}
