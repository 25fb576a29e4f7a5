namespace RunTests.Runner.Install;

/// <summary>The licences of all that is linked into the program, so that a lone binary carries them too.</summary>
internal static class Notices
{
    /// <summary>Ours first, then those of the runtime, which the build takes from the SDK.</summary>
    private static readonly string[] s_resources = ["notices/packages", "notices/runtime"];

    public static string Text() => string.Join("\n\n", s_resources.Select(Read).OfType<string>());

    private static string? Read(string resource)
    {
        if (typeof(Notices).Assembly.GetManifestResourceStream(resource) is not { } stream)
        {
            return null;
        }
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd().TrimEnd();
    }
}
