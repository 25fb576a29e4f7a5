using System.Text.RegularExpressions;
using RunTests.Format;

namespace RunTests.Proxy.Backends;

/// <summary>
/// Adds <c>no-store</c> to one response as it is written. A cache may store a response that says nothing, and would
/// then answer a later request, or a later run, without the backend that the test wants to watch.
/// </summary>
internal sealed partial class StorageBan
{
    private const int LongestLine = 256;

    private bool _followsStatusLine;
    private bool _isDone;

    /// <summary>
    /// The field goes after the final status line. A response that is odd at that place is left as it is.
    /// </summary>
    public byte[] Apply(byte[] bytes)
    {
        if (_isDone)
        {
            return bytes;
        }
        var place = 0;
        if (!_followsStatusLine)
        {
            place = StatusLine().Match(Latin1.Text(bytes.AsSpan(0, Math.Min(bytes.Length, LongestLine)))).Length;
            _followsStatusLine = place > 0;
        }
        _isDone = _followsStatusLine && place < bytes.Length;
        return _isDone && (char.IsAsciiLetter((char)bytes[place]) || bytes[place] == '\r')
            ? [.. bytes.AsSpan(0, place), .. "Cache-Control: no-store\r\n"u8, .. bytes.AsSpan(place)]
            : bytes;
    }

    [GeneratedRegex(@"^HTTP/1\.[01] [2-9][0-9][0-9][^\r\n]*\r\n")]
    private static partial Regex StatusLine();
}
