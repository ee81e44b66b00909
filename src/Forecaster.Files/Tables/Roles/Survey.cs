using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;

namespace Forecaster.Files.Tables.Roles;

/// <summary>The labels in each column of the whole table. The first rows would not do: they may all be one region's.</summary>
internal sealed class Survey
{
    private readonly Dictionary<Column, Labels> labels;

    public Survey(Table table, IEnumerable<Row> rows, RowFilter filter)
    {
        labels = table.Columns.ToDictionary(column => column, _ => new Labels());
        var surveyed = labels.Where(pair => pair.Key.Role != Role.Value).Select(pair => (pair.Key.Index, pair.Value)).ToArray();
        foreach (var row in rows)
        {
            var isKept = filter.Keeps(row);
            foreach (var (index, column) in surveyed)
            {
                column.Add(row[index], isKept);
            }
        }
    }

    public Labels this[Column column] => labels[column];

    internal sealed class Labels
    {
        private const int MaxLabels = 100_000;

        private readonly Dictionary<string, bool>.AlternateLookup<ReadOnlySpan<char>> isKept =
            new Dictionary<string, bool>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

        /// <summary>How many different ones there are, apart from the empty one.</summary>
        public int Count => isKept.Dictionary.Count - (HasEmpty ? 1 : 0);

        public bool HasEmpty => isKept.ContainsKey("");

        public bool IsComplete => isKept.Dictionary.Count < MaxLabels;

        public IEnumerable<string> All => isKept.Dictionary.Keys;

        /// <summary>Those of the rows that <c>--where</c> keeps.</summary>
        public IEnumerable<string> Kept => isKept.Dictionary.Where(pair => pair.Value).Select(pair => pair.Key);

        public void Add(ReadOnlySpan<char> label, bool kept)
        {
            if (isKept.TryGetValue(label, out var wasKept) ? kept && !wasKept : IsComplete)
            {
                isKept[label] = kept;
            }
        }
    }
}
