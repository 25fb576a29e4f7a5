using RunTests.Format;

namespace RunTests.Engine.Updating;

/// <summary>
/// A test file's exact bytes, byte-order mark and line ends included, as lines that are numbered as the parser's are.
/// </summary>
internal sealed record EditableFile(int Number, string Path, IReadOnlyList<string> Lines)
{
    public byte[] Bytes => Latin1.Bytes(string.Concat(Lines));

    /// <summary>How a new line must end: a checkout may have given every line a carriage return.</summary>
    public string LineEnd => Lines[0].EndsWith("\r\n") ? "\r\n" : "\n";

    public static EditableFile Load(int number, string path)
    {
        var file = new EditableFile(number, path, Latin1.Lines(Latin1.Text(TestFile.ReadBounded(path))));
        return file.Lines.Count > 1 && !file.Lines[0].Contains('\0')
            ? file
            : throw new UpdateRefusedException(
                "only a file in ASCII or UTF-8 whose lines end in LF or CRLF can be rewritten");
    }

    public TestFile Decode() => TestFile.Decode(Number, Path, Bytes);

    /// <summary>
    /// Takes the place of <paramref name="original"/> on disk in one step, so that a full disk cannot cut the test
    /// short.
    /// </summary>
    public void Replace(EditableFile original)
    {
        var file = new FileInfo(Path);
        var target = (FileInfo)(file.ResolveLinkTarget(returnFinalTarget: true) ?? file);
        if (target.IsReadOnly || !TestFile.ReadBounded(Path).SequenceEqual(original.Bytes))
        {
            throw new UpdateRefusedException(
                target.IsReadOnly ? "the file is read-only" : "the file changed while the test ran");
        }
        var temporary = $"{target.FullName}.{Guid.NewGuid():N}";
        try
        {
            // A copy has the permissions of the file.
            target.CopyTo(temporary);
            File.WriteAllBytes(temporary, Bytes);
            File.Move(temporary, target.FullName, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
