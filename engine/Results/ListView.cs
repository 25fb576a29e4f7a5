using System.Collections;

namespace RunTests.Engine.Results;

/// <summary>
/// A list that holds nothing itself, so that reordering a <see cref="PackedList{T}"/> does not unpack it.
/// </summary>
internal sealed class ListView<T>(int count, Func<int, T> at) : IReadOnlyList<T>
{
    public int Count => count;

    public T this[int index] => at(index);

    public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, count).Select(at).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
