namespace RunTests.Engine;

/// <summary>The files of <c>data/</c> that the project file puts into the binary, by their logical names.</summary>
internal static class BundledFiles
{
    /// <summary>The names that start with a prefix, without it.</summary>
    public static IEnumerable<string> Under(string prefix) => typeof(BundledFiles).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
        .Select(name => name[prefix.Length..]);

    public static bool Has(string name) => typeof(BundledFiles).Assembly.GetManifestResourceInfo(name) is not null;

    /// <summary>Null if there is no such file.</summary>
    public static byte[]? Read(string name)
    {
        using var stream = typeof(BundledFiles).Assembly.GetManifestResourceStream(name);
        if (stream is null)
        {
            return null;
        }
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
