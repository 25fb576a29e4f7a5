using System.Reflection;

namespace RunTests.Engine;

/// <summary>The files of <c>data/</c> that the project files put into the binary, by their logical names.</summary>
internal static class BundledFiles
{
    /// <summary>The names that start with a prefix, without it.</summary>
    /// <param name="holder">The assembly that has the files, if it is not this one.</param>
    public static IEnumerable<string> Under(string prefix, Assembly? holder = null) =>
        (holder ?? typeof(BundledFiles).Assembly).GetManifestResourceNames()
            .Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
            .Select(name => name[prefix.Length..]);

    /// <summary>Null if there is no such file.</summary>
    public static byte[]? Read(string name, Assembly? holder = null)
    {
        using var stream = (holder ?? typeof(BundledFiles).Assembly).GetManifestResourceStream(name);
        if (stream is null)
        {
            return null;
        }
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
