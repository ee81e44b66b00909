using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Tables;

/// <summary>One pass through a table, which gives an observation for each cell of counts.</summary>
internal sealed class TableReader(Layout layout, Tally tally)
{
    private const int MaxWatched = 1000;
    private const int MinBroken = 20;

    private readonly ReadOptions options = layout.Options;
    private readonly Sheet sheet = layout.Table.Sheet;
    private readonly RowLabelReader labelReader = new(layout, tally);
    private readonly NumberStyle style = new(layout);
    private readonly int standardError = layout.Counts.Count == 1 ? layout.Table.With(Role.StandardError).FirstOrDefault()?.Index ?? -1 : -1;
    private readonly CellCache<MeasurementStatus> flags = new(cell => Flags.Of(cell) ?? MeasurementStatus.Final);
    private readonly double titleScale = layout.Titles.Scales is [var scale] && layout.Counts.All(column => column.Scale is null) ? scale : 1;
    private readonly bool addsSexes = layout.AddsAcross("sex");
    private readonly bool addsAges = layout.AddsAcross("age");
    private (int Seen, int Broken) unscaled;
    private string? validIndicator;
    private double lastScale;

    /// <exception cref="InputException">A cell is unreadable or ambiguous.</exception>
    public IEnumerable<Observation> Read()
    {
        layout.Report(tally);

        // Totals across would be counted twice in a sum of their parts.
        CountColumn[] columns = [.. layout.Counts.Where(column => !(addsSexes && column.Sex is null) && !(addsAges && column.Age is null))];
        columns = [.. columns.Where(column => layout.Places.Count == 0 || HasPlace(column))];
        var width = layout.Table.Columns.Count;
        foreach (var row in layout.Rows.Read(Note))
        {
            if (!layout.Filter.Keeps(row))
            {
                tally.PassOver("rows outside --where");
                continue;
            }

            if (row.Width > width && sheet.Separator is { } separator)
            {
                Fault(row, row.Width - 1, $"the row has more cells than the header; a name or number with {Separators.Name(separator)} needs quotes");
                continue;
            }

            if (!labelReader.TryRead(row, out var labels, out var fault))
            {
                if (fault is var (column, cause))
                {
                    Fault(row, column, cause);
                }

                continue;
            }

            foreach (var column in columns)
            {
                var region = column.Place is null ? labels.Region : layout.Places[column.Place];
                if (Measure(row, column, labels, region.Region) is { } measurement)
                {
                    var part = layout.AddsColumns || addsSexes || addsAges ? $"{labels.Part}\0{column.Column.Index}" : labels.Part;
                    yield return new Observation(measurement, region, layout, row, column.Column.Index, part);
                }
            }
        }

        tally.NumberStyle ??= style.Description;
    }

    // Decimal arithmetic, so that 4404.3 thousand is a whole number.
    private static double Scaled(double number, double scale) =>
        scale == 1 || !(Math.Abs(number) <= Limits.Value) ? number * scale : (double)((decimal)number * (decimal)scale);

    private bool HasPlace(CountColumn column)
    {
        var hasPlace = column.Place is not null && !SeriesLabel.IsBareTotal(column.Place);
        if (!hasPlace)
        {
            tally.PassOver("columns", () => UserText.Quote(column.Column.Name));
        }

        return hasPlace;
    }

    private Measurement? Measure(Row row, CountColumn column, in RowLabels labels, string region)
    {
        var index = column.Column.Index;
        var indicator = labels.Series?.Indicator ?? column.Indicator ?? options.Indicator ?? layout.Titles.Indicator ?? "";
        var scale = options.Scale ?? labels.Scale ?? labels.Series?.Scale ?? column.Scale ?? titleScale;
        var (value, error) = (ValueText.Of(row, index), standardError < 0 ? default : ValueText.Of(row, standardError));
        if (!TryNumber(value, row, index, indicator, scale, out var number) || !TryNumber(error, row, standardError, indicator, scale, out var spread))
        {
            return null;
        }

        var status = Flags.Gravest(Flags.Gravest(labels.Status, value.Status), column.Flags is { } beside ? flags[row[beside.Index]] : default);
        var measurement = new Measurement(region, indicator, labels.Year ?? column.Year ?? options.Year ?? layout.Titles.Year ?? 0, labels.IsDeleted ? null : number)
        {
            Sex = addsSexes ? null : labels.Sex ?? column.Sex ?? labels.Series?.Sex ?? layout.Titles.Sex,
            Age = addsAges ? null : labels.Age ?? column.Age,
            StandardError = spread,
            Status = Flags.Gravest(status, column.Status),
        };
        if ((number is not null || status == MeasurementStatus.Withdrawn) && FaultOf(measurement) is { } fault)
        {
            Fault(row, fault.StartsWith("year", StringComparison.Ordinal) ? layout.Year?.Index ?? index : index, fault);
            return null;
        }

        if (scale != lastScale)
        {
            tally.Scales.Add(lastScale = scale);
        }

        if (scale == 1 && number is { } count && unscaled.Seen < MaxWatched && indicator == Indicators.Population)
        {
            unscaled = (unscaled.Seen + 1, unscaled.Broken + (double.IsInteger(count) ? 0 : 1));
            CheckWhole(row, index);
        }

        return measurement;
    }

    // The region and the age have been checked as labels, so most measurements need only their numbers looked at.
    private string? FaultOf(Measurement measurement)
    {
        if (measurement is { Value: >= 0 and <= Limits.Value, StandardError: null, Status: not MeasurementStatus.Withdrawn }
            && measurement.Year >= Limits.FirstYear && measurement.Year <= options.LastYear
            && layout.Regions is not null && ReferenceEquals(measurement.Indicator, validIndicator))
        {
            return null;
        }

        var fault = MeasurementRules.Fault(measurement, options.LastYear);
        validIndicator = fault is null ? measurement.Indicator : validIndicator;
        return fault;
    }

    // Some publishers give thousands, and say so only on their web page.
    private void CheckWhole(Row row, int column)
    {
        if (unscaled.Broken >= MinBroken && 2 * unscaled.Broken > unscaled.Seen && options.Scale is null && !layout.IsTidy)
        {
            throw Question.Ask(
                sheet.Place(row.Line, column),
                $"most of the populations have decimals, as {UserText.Quote(row.Text(column))} does, but no scale is named",
                "--scale 1000",
                "--scale 1000000",
                "--scale 1");
        }
    }

    private bool TryNumber(in ValueText cell, Row row, int column, string indicator, double scale, out double? number)
    {
        number = cell.Kind == ValueKind.Number ? Scaled(style.Read(cell.Numeral, row, column, indicator, scale != 1), scale) : null;
        if (cell.Kind == ValueKind.Text || number is double.NaN)
        {
            Fault(row, column, $"{UserText.Quote(row.Text(column))} is not a number{(number is null ? "" : " in the style that --decimal gives")}");
            return false;
        }

        return true;
    }

    private void Note(Row row)
    {
        var text = string.Join(' ', row.Texts());
        LayoutChecks.CheckNote(layout, sheet.Place(row.Line), text);
        tally.PassOver("notes and rows without counts", () => $"{sheet.Position(row.Line)} {UserText.Quote(Phrase.Clean(text))}");
    }

    private void Fault(Row row, int column, string cause) => tally.Skip(options.SkipUnreadable
        ? $"{sheet.Position(row.Line, column)}: {cause}"
        : throw new InputException($"{sheet.Place(row.Line, column)}: {cause}. Mend it, or add --skip-unreadable to leave out what cannot be read"));
}
