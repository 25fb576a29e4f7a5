using System.Text;

namespace RunTests.Runner.Cli;

internal static class StandardOutput
{
    /// <summary>A buffered writer of UTF-8, whatever the locale. Text from tests goes through <see cref="Reporting.SafeText"/> first.</summary>
    public static StreamWriter Open() => new(Console.OpenStandardOutput(), new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), bufferSize: 16 * 1024) { NewLine = "\n" };
}
