using RunTests.Proxy.Scripts;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Backends;

/// <summary>A slot's HTTP/1.1 backends. All play the same script, since a balancing target may pick any of them.</summary>
public sealed class BackendPool : IServer
{
    public const string Kind = "backends";

    private readonly Backend[] _backends;
    private volatile Assignment? _current;
    private int? _previous;

    internal BackendPool()
    {
        _backends = [.. Numbers.Select(number => new Backend(number, () => _current))];
        Addresses = [.. _backends.Select(backend => $"127.0.0.1:{backend.Port}")];
        string[] values = [string.Join(' ', Addresses), .. Addresses, .. _backends.Select(backend => $"{backend.Port}")];
        Variables = VariableNames.Zip(values).ToDictionary();
    }

    /// <summary>Each backend as <c>host:port</c>.</summary>
    public IReadOnlyList<string> Addresses { get; }

    public IReadOnlyDictionary<string, string> Variables { get; }

    internal static string[] VariableNames => ["BACKENDS", .. Numbers.Select(number => $"BACKEND{number}"), .. Numbers.Select(number => $"BACKENDPORT{number}")];

    private static IEnumerable<int> Numbers => Enumerable.Range(1, ScriptReader.Backends);

    public Task ArmAsync(Exchange exchange)
    {
        _current = new Assignment(exchange, _previous);
        return Task.CompletedTask;
    }

    public Task StopAsync(int number)
    {
        _current?.Traffic.Disturbed = true;
        _current?.Exchange.Wire.Note($"backend {number}", "stopped");
        return _backends[number - 1].StopAsync();
    }

    public void Start(int number)
    {
        _current?.Exchange.Wire.Note($"backend {number}", "started");
        _backends[number - 1].Start();
    }

    public async Task DrainAsync()
    {
        foreach (var backend in _backends)
        {
            if (!await backend.SettleAsync())
            {
                _current?.Traffic.Disturbed = true;
            }
            backend.Start();
        }
        (_previous, _current) = (_current?.Exchange.Test.Number, null);
    }

    public ValueTask DisposeAsync()
    {
        Array.ForEach(_backends, backend => backend.Dispose());
        return ValueTask.CompletedTask;
    }
}
