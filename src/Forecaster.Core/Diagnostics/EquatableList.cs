using System.Collections;
using System.Runtime.CompilerServices;

namespace Forecaster.Core.Diagnostics;

/// <summary>
/// An immutable list that equals any other with the same items. Records that hold one can then be compared by value,
/// which lets a large family keep each distinct set of warnings once.
/// </summary>
[CollectionBuilder(typeof(EquatableList), nameof(EquatableList.Create))]
internal readonly struct EquatableList<T>(T[]? items) : IReadOnlyList<T>, IEquatable<EquatableList<T>>
{
    public int Count => Items.Length;

    private T[] Items => items ?? [];

    public T this[int index] => Items[index];

    public bool Equals(EquatableList<T> other) => Items.SequenceEqual(other.Items);

    public override bool Equals(object? obj) => obj is EquatableList<T> other && Equals(other);

    public override int GetHashCode() => Items.Aggregate(0, HashCode.Combine);

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)Items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

internal static class EquatableList
{
    public static EquatableList<T> Create<T>(ReadOnlySpan<T> items) => new(items.IsEmpty ? null : items.ToArray());
}
