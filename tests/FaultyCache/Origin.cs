using System.Net;
using System.Net.Sockets;

namespace RunTests.FaultyCache;

/// <summary>The backend, asked on a new connection each time.</summary>
internal sealed class Origin(IPEndPoint address)
{
    /// <returns>Null if it gave no answer.</returns>
    public async Task<Message?> AskAsync(Message request)
    {
        try
        {
            using var client = new TcpClient();
            await client.ConnectAsync(address);
            using var peer = new Peer(client);
            await peer.WriteAsync(request.EndToEnd().Adding("Via", "1.1 faulty-cache").Adding("Connection", "close"));
            return await peer.ReadResponseAsync(request.Method);
        }
        catch (Exception error) when (error is IOException or SocketException or FormatException)
        {
            return null;
        }
    }
}
