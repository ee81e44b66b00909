using Forecaster.Core;
using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;

namespace Forecaster.Files.Tables.Roles;

/// <summary>The rows that <c>--where</c> keeps.</summary>
internal sealed class RowFilter
{
    private readonly List<(List<Column> Columns, List<string> Values, CellCache<bool> Matches)> conditions = [];

    /// <exception cref="InputException">A condition names no column.</exception>
    public RowFilter(Table table, IReadOnlyList<string> where)
    {
        foreach (var group in where.Select(condition => Split(table, condition)).GroupBy(condition => condition.Columns[0]))
        {
            var values = group.Select(condition => condition.Value).ToList();
            conditions.Add((group.First().Columns, values, new(cell => values.Exists(value => Matches(cell, value)))));
        }
    }

    public bool Reads(Column column) => conditions.Exists(condition => condition.Columns.Contains(column));

    public bool Keeps(Row row) => conditions.Count == 0 || MeetsAll(row);

    /// <summary>Refuses a value that no row has, which is most likely misspelt.</summary>
    public void Check(Table table, Survey survey)
    {
        foreach (var (columns, values, _) in conditions)
        {
            var cells = columns.SelectMany(column => survey[column].All).ToList();
            if (columns.TrueForAll(column => survey[column].IsComplete)
                && values.Find(value => !cells.Exists(cell => Matches(cell, value))) is { } absent)
            {
                throw new InputException(
                    $"{table.Sheet.Place()}: no row has {UserText.Quote(absent)} under {UserText.Quote(columns[0].Name)}, "
                    + $"only {Question.List(cells, 20)}");
            }
        }
    }

    private bool MeetsAll(Row row) => conditions.TrueForAll(one => one.Columns.Exists(column => one.Matches[row[column.Index]]));

    private static bool Matches(string cell, string value) =>
        Table.Same(cell, value)
            || (Phrase.CodeAndLabel(cell) is var (code, label) && (Table.Same(code, value) || Table.Same(label, value)));

    // A heading may have an equals sign of its own.
    private static (List<Column> Columns, string Value) Split(Table table, string condition)
    {
        var signs = Enumerable.Range(0, condition.Length).Where(i => condition[i] == '=').ToList();
        var at = signs.Count > 0
            ? signs.FirstOrDefault(i => table.Find(condition[..i].Trim()).Count > 0, signs[0])
            : throw new InputException($"--where must be COLUMN=VALUE, not {UserText.Quote(condition)}");
        return (table.Get("--where", condition[..at]), condition[(at + 1)..]);
    }
}
