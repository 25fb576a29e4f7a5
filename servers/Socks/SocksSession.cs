using System.Net;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Socks;

/// <summary>One client of the SOCKS proxy. Whichever host it asks for, it gets this machine.</summary>
internal sealed class SocksSession(Connection client, Exchange exchange)
{
    private const int PasswordMethod = 2;
    private const int Socks4Granted = 90;
    private const int Socks4Rejected = 91;
    private const int Socks5Granted = 0;
    private const int Socks5Failed = 1;

    private readonly ReplySettings _settings = new(exchange.Test);

    private int Version => _settings.Number("version", byte.MaxValue) ?? 5;

    public static async Task ServeAsync(Connection client, Exchange exchange)
    {
        if (await client.FillAsync())
        {
            var session = new SocksSession(client, exchange);
            await (client.Buffered[0] == 4 ? session.ServeSocks4Async() : session.ServeSocks5Async());
        }
    }

    private async Task ServeSocks4Async()
    {
        if (await client.ReadMessageAsync(Socks4Request.Parse, exchange) is { } request)
        {
            await TunnelAsync(
                request.Port, Socks4Granted, Socks4Rejected, code => $"\0{(char)code}{request.Destination}");
        }
    }

    private async Task ServeSocks5Async()
    {
        if (await GreetAsync() && await client.ReadMessageAsync(Socks5Request.Parse, exchange) is { } request
            && request.Version == Version)
        {
            exchange.Transcript.Append(Transcript.Socks, request.Description + "\n");
            await TunnelAsync(
                request.Port, Socks5Granted, Socks5Failed, code => $"\u0005{(char)code}\0{request.Destination}");
        }
    }

    private async Task<bool> GreetAsync()
    {
        if (await client.ReadMessageAsync(Socks5Greeting.Parse, exchange) is not { } greeting)
        {
            return false;
        }
        var fewest = _settings.Number("nmethods_min", byte.MaxValue) ?? 1;
        var most = _settings.Number("nmethods_max", byte.MaxValue) ?? 3;
        if (greeting.Version != Version || greeting.MethodCount < fewest || greeting.MethodCount > most)
        {
            exchange.Wire.Note(client.Actor, $"expected version {Version} with {fewest} to {most} methods");
            return false;
        }
        var method = _settings.Number("method", byte.MaxValue) ?? 0;
        return await client.WriteAsync(new byte[] { 5, (byte)method })
            && (method != PasswordMethod || await LogInAsync());
    }

    private async Task<bool> LogInAsync()
    {
        if (await client.ReadMessageAsync(Socks5Login.Parse, exchange) is not { } login)
        {
            return false;
        }
        var accepted = login == new Socks5Login(
            _settings.Text("user") ?? "user", _settings.Text("password") ?? "password");
        return await client.WriteAsync(new byte[] { 1, (byte)(accepted ? 0 : 1) }) && accepted;
    }

    private async Task TunnelAsync(int requestedPort, int granted, int failed, Func<int, string> reply)
    {
        if (_settings.Number("response", byte.MaxValue) is int refusal and not 0 && refusal != granted)
        {
            await client.WriteAsync(reply(refusal));
            return;
        }
        var port = _settings.Number("backendport", ushort.MaxValue) is int chosen and not 0 ? chosen : requestedPort;
        await using var backend = await Connection.OpenAsync(
            new IPEndPoint(Backend(), port), $"{client.Actor} backend", exchange);
        if (await client.WriteAsync(reply(backend is null ? failed : granted)) && backend is not null)
        {
            await Connection.RelayAsync(client, backend);
        }
    }

    private IPAddress Backend() => _settings.All("backend").LastOrDefault() switch
    {
        null => IPAddress.Loopback,
        var setting when IPAddress.TryParse(setting.Value, out var address) && IPAddress.IsLoopback(address) => address,
        var setting => throw _settings.Error(setting, "give a loopback address"),
    };
}
