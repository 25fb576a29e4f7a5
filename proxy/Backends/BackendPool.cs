using System.Net;
using RunTests.Proxy.Traffic;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Backends;

/// <summary>
/// The backends behind one proxy. All play the same script, since a balancing proxy may pick any of them.
/// </summary>
internal sealed class BackendPool : IDisposable
{
    private readonly List<Backend> _backends = [];
    private readonly Dictionary<string, string> _variables = [];
    private readonly IReadOnlyList<BackendProtocol> _protocols;
    private readonly RunContext _run;

    /// <param name="ports">Those of the first backends. The system chooses the others.</param>
    public BackendPool(
        IReadOnlyList<BackendProtocol> protocols, RunContext run, IPAddress? address = null,
        IReadOnlyList<int>? ports = null)
    {
        (_protocols, _run) = (protocols, run);
        try
        {
            foreach (var number in Numbers)
            {
                var backend = Open(
                    $"{number}", new(address ?? IPAddress.Loopback, ports?.ElementAtOrDefault(number - 1) ?? 0));
                (_variables[$"BACKEND{number}"], _variables[$"BACKENDPORT{number}"]) =
                    (backend.Address, $"{backend.Port}");
            }
        }
        catch (ServerStartException)
        {
            Dispose();
            throw;
        }
        Addresses = [.. _backends.Select(backend => backend.Address)];
        _variables["BACKENDS"] = string.Join(' ', Addresses);
    }

    public static string[] VariableNames { get; } =
        [
            "BACKENDS",
            .. Numbers.Select(number => $"BACKEND{number}"),
            .. Numbers.Select(number => $"BACKENDPORT{number}"),
        ];

    public Roster Roster { get; } = new();

    /// <summary>Each numbered backend as <c>host:port</c>.</summary>
    public IReadOnlyList<string> Addresses { get; }

    public IReadOnlyDictionary<string, string> Variables => _variables;

    public IEnumerable<BackendConnection> Connections => _backends.SelectMany(backend => backend.Connections);

    private static IEnumerable<int> Numbers => Enumerable.Range(1, BackendTraffic.Backends);

    public static string VariableOf(string identity) => $"{identity.ToUpperInvariant()}BACKEND";

    /// <summary>Adds a backend that has a name in place of a number, and returns its address.</summary>
    public string Add(string identity) =>
        _variables[VariableOf(identity)] = Open(identity, new(IPAddress.Loopback, 0)).Address;

    public Task StopAsync(int number) => _backends[number - 1].StopAsync();

    public void Start(int number) => _backends[number - 1].Start();

    /// <summary>
    /// Called when the client has gone. Completes when all that has reached the backends is recorded, no
    /// connection is left in the middle of something, and every backend is up again.
    /// </summary>
    public async Task SettleAsync(Assignment test)
    {
        // With other tests under way, an unread request is most likely theirs.
        var alone = Roster.IsAlone(test);

        // An exchange of the runner's own never asks that nothing else has arrived.
        var isThorough = alone && test.ClientText is not null;
        foreach (var backend in alone ? _backends : [])
        {
            await (isThorough ? backend.CatchUpAsync() : Task.CompletedTask);
            backend.Start();
        }
        await test.RepliesEnded();
        foreach (var connection in test.Stage.KeepsConnections ? [] : Connections.ToList())
        {
            var isSpoiled = connection.Responder is { IsSpoiled: true } responder && responder.LastServed == test;
            if (isSpoiled || (isThorough && !await connection.QuietsAsync()))
            {
                test.Stage.Backends.Disturbed = true;
                connection.Dispose();
                await connection.Served;
            }
        }
        Roster.Remove(test);
    }

    public void Dispose() => _backends.ForEach(backend => backend.Dispose());

    private Backend Open(string identity, IPEndPoint endpoint)
    {
        var host = new BackendHost(identity, Roster, _protocols, () => LoopbackCertificate.IdentityAsync(_run));
        _backends.Add(new Backend(host, endpoint));
        return _backends[^1];
    }
}
