using RunTests.Engine.Results;
using RunTests.Runner.Reporting.Plain;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace RunTests.Runner.Reporting.Terminal;

/// <summary>
/// The plain lines in colour, above a status area that is redrawn in place. Drawing follows a timer rather
/// than the events, so its cost does not grow with the number of tests that end each second.
/// </summary>
internal sealed class TerminalDisplay : IReporter, IDisposable
{
    public static readonly TimeSpan FrameTime = TimeSpan.FromMilliseconds(100);

    private readonly Lock _lock = new();
    private readonly StringWriter _pendingLines = new();
    private readonly StringWriter _frame = new();
    private readonly TextWriter _output;
    private readonly Func<Size> _size;
    private readonly PlainConsole _plain;
    private readonly StatusArea _status;
    private readonly IAnsiConsole _painter;
    private readonly ITimer _timer;
    private int _statusHeight;
    private bool _ended;

    public TerminalDisplay(TextWriter output, ConsoleStyle style, Func<Size> size, TimeProvider time)
    {
        (_output, _size) = (output, size);
        _plain = new PlainConsole(_pendingLines, style);
        _status = new StatusArea(time);
        _painter = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(_frame),
            Ansi = AnsiSupport.Yes,
            ColorSystem = ColorSystemSupport.Standard,
            Interactive = InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        _timer = time.CreateTimer(_ => DrawFromTimer(), null, FrameTime, FrameTime);
    }

    public void Handle(RunEvent runEvent)
    {
        lock (_lock)
        {
            _plain.Handle(runEvent);
            _status.Handle(runEvent);
            _ended |= runEvent is RunFinished;
            if (_ended)
            {
                Draw();
            }
        }
    }

    public void Dispose()
    {
        _timer.Dispose();
        lock (_lock)
        {
            _ended = true;
            DrawFromTimer();
        }
    }

    private void DrawFromTimer()
    {
        lock (_lock)
        {
            try
            {
                Draw();
            }
            catch (IOException)
            {
                // The terminal has gone. That must not end the process from a timer's thread.
            }
        }
    }

    private void Draw()
    {
        var status = _ended ? [] : _status.Render(_size());
        if (_statusHeight > 0)
        {
            const string eraseBelow = "\r\e[J";
            _painter.Cursor.MoveUp(_statusHeight);
            _frame.Write(eraseBelow);
        }
        _painter.Write(new Unwrapped([.. SafeText.Lines(Drain(_pendingLines)).Select(LineColours.Paint), .. status]));
        _statusHeight = status.Count;
        _output.Write(Drain(_frame));
        _output.Flush();
    }

    private static string Drain(StringWriter writer)
    {
        var text = writer.ToString();
        writer.GetStringBuilder().Clear();
        return text;
    }

    /// <summary>
    /// Lines as they are. Spectre's own text would break long ones, and a command could no longer be copied.
    /// </summary>
    private sealed class Unwrapped(IEnumerable<Segment[]> lines) : Renderable
    {
        protected override IEnumerable<Segment> Render(RenderOptions options, int maxWidth) =>
            lines.SelectMany(line => line.Append(Segment.LineBreak));
    }
}
