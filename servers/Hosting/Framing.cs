namespace RunTests.Servers.Hosting;

/// <summary>Finds the first message in the bytes received so far.</summary>
internal delegate Framed<T> MessageParser<T>(ReadOnlySpan<byte> input)
    where T : class;

/// <summary>
/// A parser's answer: a message and the bytes that it took, or what is wrong, or by default that more must come.
/// </summary>
internal readonly record struct Framed<T>(T? Message, int Length, string? Problem = null)
    where T : class
{
    public bool IsIncomplete => Message is null && Problem is null;
}

/// <summary>Joins parsers, which see only bytes, to connections.</summary>
internal static class Framing
{
    public static Framed<T> Malformed<T>(string problem)
        where T : class => new(null, 0, problem);

    /// <summary>
    /// The next message. Null if the input ends first or is malformed; those bytes then stay buffered.
    /// </summary>
    public static async Task<T?> ReadMessageAsync<T>(
        this Connection connection, MessageParser<T> parse, Exchange exchange)
        where T : class
    {
        Framed<T> framed;
        while ((framed = parse(connection.Buffered)).IsIncomplete)
        {
            if (!await connection.FillAsync())
            {
                return null;
            }
        }
        if (framed.Problem is not null)
        {
            exchange.Wire.Note(connection.Actor, framed.Problem);
        }
        connection.Consume(framed.Length);
        return framed.Message;
    }
}
