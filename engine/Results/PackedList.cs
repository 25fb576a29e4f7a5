using System.Collections;

namespace RunTests.Engine.Results;

/// <summary>
/// A list that keeps its later items as a few bytes each, and makes them anew when they are asked for.
/// As objects, the plan and the results of 200,000 tests would take several hundred megabytes.
/// </summary>
/// <param name="pack">Writes an item, or gives false for one that must be kept as it is.</param>
internal sealed class PackedList<T>(Func<T, Packer, bool> pack, Func<Unpacker, T> unpack) : IReadOnlyList<T>
{
    /// <summary>A usual run has fewer items than this, and pays nothing.</summary>
    public const int KeptWhole = 4096;

    private const int ChunkSize = 32 * 1024;
    private const int CollectEvery = 16 * 1024;

    private readonly List<T> _whole = [];
    private readonly List<byte[]> _chunks = [];

    /// <summary>For each item, its offset in the chunks, or the complement of its index among the whole ones.</summary>
    private readonly List<int> _places = [];

    private Packer? _packer;
    private int _used = ChunkSize;

    public int Count => _places.Count;

    public T this[int index] => _places[index] is var place && place < 0
        ? _whole[~place]
        : unpack(new Unpacker(_chunks[place / ChunkSize], place % ChunkSize, _packer!.Shared));

    public void Add(T item)
    {
        if (Count % CollectEvery == CollectEvery - 1)
        {
            // What dies in the old generation, such as the arrays that a list outgrows, would else stay to the end.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
        if (Count < KeptWhole || !pack(item, (_packer ??= new Packer()).Restart())
            || _packer.Written.Length > ChunkSize)
        {
            _places.Add(~_whole.Count);
            _whole.Add(item);
            return;
        }
        if (_used + _packer.Written.Length >= ChunkSize)
        {
            _chunks.Add(new byte[ChunkSize]);
            _used = 0;
        }
        _places.Add(((_chunks.Count - 1) * ChunkSize) + _used);
        _packer.Written.CopyTo(_chunks[^1].AsSpan(_used));
        _used += _packer.Written.Length;
    }

    public PackedList<T> With(IEnumerable<T> items)
    {
        foreach (var item in items)
        {
            Add(item);
        }
        return this;
    }

    public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
