using System.Collections.Concurrent;

namespace RunTests.FaultyCache;

/// <summary>The stored responses by key, newest first, and the fetches that are under way.</summary>
internal sealed class Store
{
    private readonly ConcurrentDictionary<string, Entry[]> _entries = new();

    public ConcurrentDictionary<string, Task<Message>> Fetches { get; } = new();

    public Entry? Find(string key, Message request) =>
        _entries.GetValueOrDefault(key, []).FirstOrDefault(entry => entry.Suits(request));

    public void Add(string key, Entry entry) => _entries.AddOrUpdate(key, [entry], (_, older) => [entry, .. older]);

    public void Clear() => _entries.Clear();

    public void Remove(string key, Func<Entry, bool> which) =>
        _entries.AddOrUpdate(key, [], (_, all) => [.. all.Where(entry => !which(entry))]);
}
