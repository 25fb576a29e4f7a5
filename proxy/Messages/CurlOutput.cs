namespace RunTests.Proxy.Messages;

/// <summary>
/// Reads what <c>curl --include</c> writes: header sections as they came, then content that is already decoded.
/// </summary>
public static class CurlOutput
{
    /// <param name="whole">curl reported success, so the content is all there.</param>
    /// <returns>Any interim responses, then the final one, which is empty if the output is.</returns>
    public static List<HttpMessage> Read(ReadOnlyMemory<byte> output, bool whole)
    {
        var messages = new List<HttpMessage>();
        do
        {
            // The answer to HEAD ends with its header section, whatever that says.
            var reader = MessageReader.ForResponse("HEAD");
            if (output.Span is [(byte)'H', _, _, _, _, (byte)'2' or (byte)'3', (byte)' ', ..])
            {
                reader.Feed([.. output.Span[..6], .. ".0"u8]);
                output = output[6..];
            }
            output = output[reader.Feed(output.Span)..];
            messages.Add(reader.Message);
        }
        while (messages[^1].IsInterim);
        messages[^1].Body = output;
        messages[^1].IsComplete &= whole;
        return messages;
    }
}
