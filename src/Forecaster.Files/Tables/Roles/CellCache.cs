namespace Forecaster.Files.Tables.Roles;

/// <summary>Works out what a label means once, however many rows have it, and finds it again without making a string.</summary>
internal sealed class CellCache<T>(Func<string, T> read)
{
    // A column with a new label on every row must not fill the memory.
    private const int MaxEntries = 1 << 17;

    private readonly Dictionary<string, T>.AlternateLookup<ReadOnlySpan<char>> known =
        new Dictionary<string, T>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private string? lastCell;
    private T last = default!;

    public T this[ReadOnlySpan<char> cell]
    {
        get
        {
            if (lastCell is null || !cell.SequenceEqual(lastCell))
            {
                if (!known.TryGetValue(cell, out var text, out var meaning))
                {
                    if (known.Dictionary.Count == MaxEntries)
                    {
                        known.Dictionary.Clear();
                    }

                    text = cell.ToString();
                    known.Dictionary[text] = meaning = read(text);
                }

                (lastCell, last) = (text, meaning);
            }

            return last;
        }
    }
}
