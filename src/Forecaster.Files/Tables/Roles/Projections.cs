using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;

namespace Forecaster.Files.Tables.Roles;

/// <summary>Finds what a file marks as projected. Stored as counts, a projection would be forecast from as if it had come true.</summary>
internal sealed class Projections
{
    private readonly List<(int Column, CellCache<bool> IsProjected)> marks = [];
    private readonly HashSet<CountColumn> columns;
    private readonly bool readsCellMarks;
    private readonly Legend legend;

    public Projections(Layout layout, Legend legend)
    {
        this.legend = legend;
        var isWhole = layout.Table.Titles.Any(StatusMarks.IsProjection);
        foreach (var column in layout.Unused.Append(layout.Status).Append(layout.Year).OfType<Column>()
            .Where(column => column.Role != Role.Region))
        {
            // Beside "Estimates", the UN's other variants are all projections.
            var labels = layout.Survey[column].All.ToList();
            var hasEstimates = column.IsHeaded("variant") && labels.Contains("Estimates");
            bool IsProjected(string label) =>
                hasEstimates ? label != "Estimates" : StatusMarks.IsProjection(label, column.Role == Role.Status) || legend.Marks(label);
            if (layout.IsTidy || layout.Filter.Reads(column) || !labels.Exists(IsProjected))
            {
                continue;
            }

            isWhole |= labels.TrueForAll(IsProjected);
            marks.AddRange(labels.TrueForAll(IsProjected) ? [] : [(column.Index, new(IsProjected))]);
        }

        columns = [.. layout.Counts.Where(one => layout.Options.Columns.Count == 0 && one.Column.Headings.Any(IsProjectedHeading))];
        IsWhole = isWhole || columns.Count == layout.Counts.Count;
        columns = columns.Count == layout.Counts.Count ? [] : columns;
        readsCellMarks = !IsWhole && !layout.IsTidy && layout.Options.Columns.Count == 0
            && !layout.Table.With(Role.Status).Any(layout.Filter.Reads);

        bool IsProjectedHeading(string heading) => StatusMarks.IsProjection(heading) || legend.Marks(heading);
    }

    /// <summary>
    /// Whether it is said of the whole table. Between censuses some offices have no other figures, so the past years are still read.
    /// </summary>
    public bool IsWhole { get; }

    public bool Has(CountColumn column) => columns.Contains(column);

    /// <summary>Whether one count is marked, as in <c>1234 f</c>, or in the column of marks beside it.</summary>
    public bool Has(Row row, CountColumn column) => readsCellMarks
        && (StatusMarks.IsProjection(ValueText.MarkOf(row.Text(column.Column.Index)), isMark: true)
            || legend.Marks(row.Text(column.Column.Index))
            || (column.Marks is { } beside && StatusMarks.IsProjection(row.Text(beside.Index), isMark: true)));

    public bool Has(Row row) => marks.Count > 0 && IsMarked(row);

    private bool IsMarked(Row row) => marks.Exists(mark => mark.IsProjected[row[mark.Column]]);
}
