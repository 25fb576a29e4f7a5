using RunTests.Format;

namespace RunTests.Tests.Support;

/// <summary>A fresh folder that is removed with all in it.</summary>
internal sealed class TempFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("runtests-t").FullName;

    public string this[string name] => System.IO.Path.Join(Path, name);

    /// <summary>Writes one byte for each char, and returns the file's path.</summary>
    public string Write(string name, string content)
    {
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(this[name]));
        File.WriteAllBytes(this[name], Latin1.Bytes(content));
        return this[name];
    }

    public string Read(string name) => Latin1.Text(File.ReadAllBytes(this[name]));

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
