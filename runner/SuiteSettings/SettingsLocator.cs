using RunTests.Engine;
using RunTests.Format;
using RunTests.Servers.Programs;

namespace RunTests.Runner.SuiteSettings;

/// <summary>
/// Finds the settings that <c>-L</c> means. Scripts written for <c>runtests.pl</c> name a Perl file, which is never
/// run.
/// </summary>
internal static class SettingsLocator
{
    private const string Extension = ".settings";
    private const string Manual = "docs/SETTINGS.md in the manual";

    /// <param name="notice">What to tell the user, if the settings are not from the file that was named.</param>
    public static ProgramProfile Find(string path, out string? notice)
    {
        notice = null;
        if (Path.GetExtension(path) is not (".pm" or ".pl"))
        {
            return File.Exists(path)
                ? Read(path)
                : throw new UsageException($"the settings file {path} does not exist");
        }
        var beside = Path.ChangeExtension(path, Extension);
        var name = Path.GetFileName(beside);
        if (File.Exists(beside))
        {
            notice = $"Using the settings in {beside} in place of the Perl in {path}";
            return Read(beside);
        }
        notice = $"Using the bundled settings {name} in place of the Perl in {path}";
        return Bundled(name) ?? throw new UsageException(
            $"-L cannot run the Perl in {path}; state what it does in {beside}, as {Manual} describes");
    }

    /// <summary>A file of <c>data/settings</c>, which is part of the binary.</summary>
    public static ProgramProfile? Bundled(string name) =>
        BundledFiles.Read($"settings/{name}") is { } bytes
            ? ProgramProfile.Parse($"data/settings/{name}", Latin1.Text(bytes), SettingsFile.Schema)
            : null;

    private static ProgramProfile Read(string path)
    {
        try
        {
            return ProgramProfile.Load(path, SettingsFile.Schema);
        }
        catch (TestFormatException error)
        {
            // It may be Perl under another name.
            var hint = error.Diagnostic.Hint;
            throw new TestFormatException(
                error.Diagnostic with { Hint = $"{hint}{(hint.Length > 0 ? "; " : "")}see {Manual}" });
        }
    }
}
