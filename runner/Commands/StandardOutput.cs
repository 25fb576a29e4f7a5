using System.Text;

namespace RunTests.Runner.Commands;

/// <summary>
/// Standard output, as a stream that says which file it is when it fails. A closed pipe is no failure.
/// </summary>
internal sealed class StandardOutput : Stream
{
    private readonly Stream _console = Console.OpenStandardOutput();

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>
    /// A buffered writer of UTF-8, whatever the locale. Text from tests goes through
    /// <see cref="Engine.Results.SafeText"/> first.
    /// </summary>
    public static StreamWriter Open() =>
        new(new StandardOutput(), new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), bufferSize: 16 * 1024)
        {
            NewLine = "\n",
        };

    public override void Write(byte[] buffer, int offset, int count)
    {
        try
        {
            _console.Write(buffer, offset, count);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"cannot write to standard output: {error.GetBaseException().Message}", error);
        }
    }

    public override void Flush() => _console.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
