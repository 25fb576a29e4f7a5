using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting;

/// <summary>A report and the file that it writes to. A write that fails ends this report, but not the run.</summary>
internal sealed class ReportFile : IReporter, IDisposable
{
    private readonly string _path;
    private readonly FileStream _stream;
    private readonly IReporter _report;

    /// <exception cref="IOException">The file cannot be made.</exception>
    public ReportFile(string path, Func<Stream, IReporter> create)
    {
        _path = path;
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");

            // The reports buffer for themselves, and closing the file then has nothing left to fail on.
            _stream = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException(Describe(error));
        }
        _report = create(_stream);
    }

    /// <summary>Why the report is incomplete; null if it is not.</summary>
    public string? Error { get; private set; }

    public void Handle(RunEvent runEvent)
    {
        try
        {
            if (Error is null)
            {
                _report.Handle(runEvent);
            }
        }
        catch (IOException error)
        {
            Error = Describe(error);
        }
    }

    public void Dispose() => _stream.Dispose();

    private string Describe(Exception error) => $"cannot write the report {_path}: {error.Message}";
}
