namespace RunTests.Servers.Http;

/// <summary>Which test and which part of it a request asks for. Test 0 means the running one.</summary>
internal readonly record struct DocumentNumber(int Test, int Part)
{
    private const int PartsPerTest = 10000;

    /// <summary>From digits such as <c>45</c> or, for part 2 of test 45, <c>450002</c>.</summary>
    public static DocumentNumber Read(ReadOnlySpan<char> text) =>
        LeadingNumber(text) is var number and > PartsPerTest ? new(number / PartsPerTest, number % PartsPerTest) : new(LeadingNumber(text), 0);

    /// <summary>The number that the text starts with; 0 if there is none, or it is too large.</summary>
    public static int LeadingNumber(ReadOnlySpan<char> text)
    {
        var end = text.IndexOfAnyExceptInRange('0', '9');
        return int.TryParse(end < 0 ? text : text[..end], out var number) ? number : 0;
    }

    /// <summary>The name of the reply section for a part, such as <c>data</c> or <c>connect1001</c>.</summary>
    public static string SectionName(string stem, int part) => part == 0 ? stem : $"{stem}{part}";
}
