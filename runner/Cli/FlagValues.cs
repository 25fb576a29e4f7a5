using RunTests.Engine;
using RunTests.Engine.Results;
using RunTests.Engine.Selection;
using RunTests.Format.Dialects;
using RunTests.Runner.History;

namespace RunTests.Runner.Cli;

/// <summary>
/// Reads the values of flags that take more than a word or a number. A bad one is a <see cref="UsageException"/>.
/// </summary>
internal static class FlagValues
{
    public static Dialect ParseDialect(string release) =>
        Version.TryParse(release, out var version) && version.Major >= 7
            ? new Dialect(version)
            : throw new UsageException($"--dialect needs a curl release such as 7.88 or 8.21, not '{release}'");

    public static Predicate<TestInfo> ParseFilter(string text)
    {
        try
        {
            return NameFilter.Compile(text);
        }
        catch (FormatException error)
        {
            throw new UsageException(error.Message);
        }
    }

    public static Subset ParseSubset(string text) => Subset.Parse(text)
        ?? throw new UsageException(
            $"--subset needs I/N, with I from 0 to N-1 and N at most {Subset.MostParts}, not '{text}'");

    /// <summary>Read at once, since <c>--json</c> may be about to replace the same file.</summary>
    public static IReadOnlyDictionary<TestId, TimeSpan> ReadDurations(string file)
    {
        try
        {
            return DurationsFile.Read(file);
        }
        catch (Exception error)
            when (error is InvalidDataException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"cannot use the durations file {file}: {SafeText.Of(error.Message)}");
        }
    }
}
