namespace Forecaster.Core.Counts;

/// <summary>Walks through sorted counts a year at a time, without allocating.</summary>
internal ref struct Years(ReadOnlySpan<Count> sorted)
{
    private ReadOnlySpan<Count> rest = sorted;

    public YearCounts Current { get; private set; }

    public readonly Years GetEnumerator() => this;

    public bool MoveNext()
    {
        var length = 0;
        while (length < rest.Length && rest[length].Year == rest[0].Year)
        {
            length++;
        }

        Current = new YearCounts(rest[..length]);
        rest = rest[length..];
        return length > 0;
    }
}
