using System.Buffers;
using RunTests.Proxy.Http1;

namespace RunTests.Proxy.Client;

/// <summary>The answer to one request.</summary>
/// <param name="Final">Empty if none came.</param>
internal sealed record Reply(IReadOnlyList<HttpMessage> Interim, HttpMessage Final);

/// <summary>What the client saw of one test.</summary>
internal sealed class ClientRecord
{
    /// <summary>In the order in which the script read them.</summary>
    public List<Reply> Replies { get; } = [];

    /// <summary>What a <c>probe</c> or <c>read all</c> found each connection to be, in the words of the checks.</summary>
    public Dictionary<int, string> Connections { get; } = [];

    /// <summary>The bytes that were read outside any HTTP message.</summary>
    public ArrayBufferWriter<byte> Tunnel { get; } = new();

    /// <summary>What the client gave up waiting for; null if it never had to.</summary>
    public string? Stall { get; set; }
}
