using System.Buffers.Binary;
using System.Text.RegularExpressions;
using RunTests.Engine.Client;
using RunTests.Engine.Extension;
using RunTests.Format;
using RunTests.Format.Schema;

namespace RunTests.Engine.Verification;

/// <summary>
/// Applies a test's <c>&lt;strip&gt;</c>, <c>&lt;strippart&gt;</c> or <c>&lt;stripfile&gt;</c>: in process where
/// possible, else through perl.
/// </summary>
internal static class LineFilters
{
    /// <summary>
    /// Reads the statement and the lines as length-prefixed records, and writes the lines back the same way.
    /// </summary>
    private const string PerlDriver = """
        binmode STDIN; binmode STDOUT;
        my ($code, @lines) = unpack("(N/a*)*", do { local $/; <STDIN> });
        my $edit = eval "sub { $code\n}" or die $@;
        for (@lines) { $edit->() }
        ($,, $\) = ();
        print STDOUT pack("N/a*", $_ // "") for @lines;
        """;

    public static async Task<string> ApplyAsync(TestRun run, string sectionName, string text)
    {
        if (run.Test.Find("verify", sectionName) is not { } section)
        {
            return text;
        }
        var lines = Latin1.Lines(text);
        foreach (var filter in LineFilter.In(section))
        {
            lines = filter.Apply is null
                ? await ThroughPerlAsync(run, filter, lines)
                : InProcess(filter, lines, run.Cancelled);
            lines.RemoveAll(line => line.Length == 0);
        }
        return string.Concat(lines);
    }

    private static List<string> InProcess(LineFilter filter, List<string> lines, CancellationToken cancelled)
    {
        try
        {
            // Each line may stay within the pattern time limit, and all of them still take hours.
            return lines.ConvertAll(line =>
            {
                cancelled.ThrowIfCancellationRequested();
                return filter.Apply!(line);
            });
        }
        catch (RegexMatchTimeoutException)
        {
            throw filter.Section.Error(
                $"the pattern took longer than the pattern time limit of {Limits.PatternTime.TotalSeconds} seconds",
                "avoid repeating a repetition, as in (a+)+", filter.Line);
        }
    }

    private static async Task<List<string>> ThroughPerlAsync(TestRun run, LineFilter filter, List<string> lines)
    {
        const string input = "edit-input", output = "edit-output", errors = "edit-errors";
        await File.WriteAllBytesAsync(run.Workspace.LogFile(input), [.. lines.Prepend(filter.Perl).SelectMany(Record)]);
        var perl = run.Word(run.Tools.Perl ?? throw SkipException.NoPerl());
        var exit = await run.Shell.RunAsync(
            $"{perl} -e {ShellWords.Quote(PerlDriver)}", input, output, errors, variables: run.Context.Environment);
        var edited = Records(await File.ReadAllBytesAsync(run.Workspace.LogFile(output)));
        return exit is { Code: 0, Signal: 0 } && edited.Count == lines.Count
            ? edited
            : throw filter.Section.Error(
                "the line edit does not compile or run: "
                + $"{Comparison.ReadOutput(run.Workspace.LogFile(errors)).Split('\n')[0]}",
                $"each line of <{filter.Section.Name}> is Perl", filter.Line);
    }

    private static byte[] Record(string text)
    {
        var record = new byte[sizeof(int) + text.Length];
        BinaryPrimitives.WriteInt32BigEndian(record, text.Length);
        Latin1.Bytes(text).CopyTo(record, sizeof(int));
        return record;
    }

    private static List<string> Records(ReadOnlySpan<byte> bytes)
    {
        var records = new List<string>();
        while (BinaryPrimitives.TryReadInt32BigEndian(bytes, out var length)
            && (uint)length <= bytes.Length - sizeof(int))
        {
            records.Add(Latin1.Text(bytes.Slice(sizeof(int), length)));
            bytes = bytes[(sizeof(int) + length)..];
        }
        return records;
    }
}
