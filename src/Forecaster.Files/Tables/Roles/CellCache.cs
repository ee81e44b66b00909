namespace Forecaster.Files.Tables.Roles;

/// <summary>Works out what a label means once, however many rows have it, and finds it again without making a string.</summary>
internal sealed class CellCache<T>(Func<string, T> read)
{
    // A column with a new label on every row must not fill the memory.
    private const int MaxEntries = 1 << 17;

    // A file that is sorted by region never comes back to one. So only this many are kept until some label does come again.
    private const int FirstEntries = 1 << 10;

    private readonly Dictionary<string, T>.AlternateLookup<ReadOnlySpan<char>> known =
        new Dictionary<string, T>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private bool doLabelsReturn;
    private string? lastCell;
    private T last = default!;

    public T this[ReadOnlySpan<char> cell]
    {
        get
        {
            if (lastCell is null || !cell.SequenceEqual(lastCell))
            {
                var isKnown = known.TryGetValue(cell, out var text, out var meaning);
                doLabelsReturn |= isKnown;
                if (!isKnown)
                {
                    meaning = read(text = cell.ToString());
                    Keep(text, meaning);
                }

                (lastCell, last) = (text, meaning!);
            }

            return last;
        }
    }

    private void Keep(string text, T meaning)
    {
        if (known.Dictionary.Count == MaxEntries)
        {
            known.Dictionary.Clear();
        }

        if (doLabelsReturn || known.Dictionary.Count < FirstEntries)
        {
            known.Dictionary[text] = meaning;
        }
    }
}
