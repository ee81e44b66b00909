using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Checks;
using Forecaster.Files.Tables.Roles;

namespace Forecaster.Files.Tables.Measurements;

/// <summary>One pass through a table, which gives each of its counts in turn.</summary>
/// <param name="needsRows">False where the caller looks at no count's row but for its line, which lets most rows go uncut.</param>
internal sealed class TableReader(Layout layout, Tally tally, bool needsRows)
{
    private readonly ReadOptions options = layout.Options;
    private readonly Sheet sheet = layout.Table.Sheet;
    private readonly RowLabels labels = new(layout, tally);
    private readonly NumberStyle style = new(layout);
    private readonly int standardError = layout.Counts.Count == 1
        ? layout.Table.With(Role.StandardError).FirstOrDefault()?.Index ?? -1
        : -1;
    private readonly CellCache<MeasurementStatus> marks = new(cell => StatusMarks.Of(cell) ?? MeasurementStatus.Final);
    private readonly double titleScale = layout.Titles.Scales is [var scale] && layout.Counts.All(column => column.Scale is null)
        ? scale
        : 1;
    private readonly bool provesDashes = layout.Sums.ProvesDashes;
    private readonly bool addsSexes = layout.AddsAcross("sex");
    private readonly bool addsAges = layout.AddsAcross("age");
    private readonly RowShape shape = new(layout, tally);
    private readonly WholePeople wholePeople = new(layout, tally);
    private readonly NoCounts noCounts = new(layout);
    private readonly SdmxDeletions deletions = new(layout);
    private readonly CountCell count = new(layout);
    private string? validIndicator;
    private double lastScale;

    /// <exception cref="InputException">A cell is unreadable or ambiguous.</exception>
    public IEnumerable<CountCell> Read()
    {
        layout.Report(tally);

        // Totals across would be counted twice in a sum of their parts.
        CountColumn[] columns = [.. layout.Counts.Where(column => !(addsSexes && column.Sex is null) && !(addsAges && column.Age is null))];
        columns = Array.FindAll(columns, IsRead);
        var addsColumns = layout.AddsColumns || addsSexes || addsAges;
        var mayFollow = !needsRows && layout is { IsTidy: true, Year: not null, Counts.Count: 1, Projections.IsWhole: false }
            && options is { Rows: [], Where: [], Sum: [], NumberRepeats: false };
        foreach (var row in layout.Rows.Read(Note))
        {
            if (!layout.Filter.Keeps(row))
            {
                tally.PassOver("rows outside --where");
                continue;
            }

            if (layout.Projections.Has(row))
            {
                PassOverProjection(row);
                continue;
            }

            if (deletions.IsOfAttributes(row))
            {
                tally.PassOver("deletions of attributes alone", () => sheet.Position(row.Line));
                continue;
            }

            var fault = shape.Fault(row);
            if (fault is not null || !labels.TryRead(row, out fault))
            {
                if (fault is var (column, cause))
                {
                    Fault(row, column, cause);
                }

                continue;
            }

            foreach (var column in columns)
            {
                if (Measure(row, column))
                {
                    count.Part = addsColumns ? $"{labels.Part}\0{column.Column.Index}" : labels.Part;
                    count.Later.Clear();
                    if (mayFollow && IsPlain(row))
                    {
                        row.Source?.TakeLaterYears(row, (layout.Year!.Index, count.Column), (count.Year, options.LastYear), count.Later);
                    }

                    yield return count;
                }
            }
        }

        noCounts.CheckDecimals();
        tally.NumberStyle ??= style.Description;
    }

    // Decimal arithmetic, so that 4404.3 thousand is a whole number.
    private static double Scaled(double number, double scale) =>
        scale == 1 || !(Math.Abs(number) <= Limits.Value) ? number * scale : (double)((decimal)number * (decimal)scale);

    /// <summary>Whether the count's year and value are just the digits in their cells.</summary>
    private bool IsPlain(Row row) => count.Value is not null && !labels.IsMissing && lastScale == 1
        && YearText.IsYear(row[layout.Year!.Index]) && Numeral.TryDigits(row[count.Column], out _);

    private bool IsRead(CountColumn column)
    {
        var isPlaceless = layout.Places.Count > 0 && (column.Place is null || SeriesLabel.IsBareTotal(column.Place));
        if (isPlaceless)
        {
            tally.PassOver("columns", () => UserText.Quote(column.Column.Name));
        }
        else if (layout.Projections.Has(column))
        {
            PassOverProjection(() => $"column {UserText.Quote(column.Column.Name)}");
        }

        return !isPlaceless && !layout.Projections.Has(column);
    }

    /// <summary>Fills the count, unless the cell is passed over.</summary>
    private bool Measure(Row row, CountColumn column)
    {
        var (one, index) = (count, column.Column.Index);
        var indicator = labels.Series?.Indicator ?? column.Indicator ?? options.Indicator ?? layout.Titles.Indicator ?? "";
        if (labels.IsRate && SeriesLabel.CountsPeople(indicator))
        {
            tally.PassOver("values whose unit is a share or a rate");
            return false;
        }

        var scale = options.Scale ?? labels.Scale ?? labels.Series?.Scale ?? column.Scale ?? titleScale;
        var (value, spread) = (ValueText.Of(row, index), default(double?));
        double? number;
        if (value.Kind == ValueKind.Text && HiddenCount.Of(row[index]) is { } hidden && scale == 1)
        {
            (number, spread, value) = (hidden.Estimate, hidden.StandardError, value with { Status = MeasurementStatus.Estimated });
            tally.Doubt(
                "hidden", $"{sheet.Place(row.Line, index)}: counts such as {UserText.Quote(row.Text(index))} were read as estimates");
        }
        else if (!TryNumber(value, row, index, indicator, scale, out number)
            || (standardError >= 0 && !TryNumber(ValueText.Of(row, standardError), row, standardError, indicator, scale, out spread)))
        {
            // A part that is skipped is still a part, and makes its sum missing.
            number = null;
            if (options.Sum is [])
            {
                return false;
            }
        }
        else if (value.Kind == ValueKind.Empty && options.BlankIsZero && indicator != Indicators.Population && !labels.IsMissing)
        {
            number = 0;
        }

        if (number is not null && sheet.Merges?.Covers(row.Line, index) == true)
        {
            Fault(row, index, "the count is merged with the one above, so it is not this row's alone");
            return false;
        }

        // Nobody lives in a place that has a dash: it is not there yet, or any more.
        if (number is null && provesDashes && indicator != Indicators.Population && TableSums.IsDash(row[index]))
        {
            number = 0;
            tally.Doubt("dash", $"{sheet.Place()}: a dash was read as 0, since the table's totals add up so");
        }

        // Some databases cannot leave a number out, and mark a zero instead.
        one.Value = labels.IsDeleted || (labels.IsMissing && number == 0) ? null : number;
        one.StandardError = spread;
        one.Row = row;
        one.Column = index;
        one.Region = column.Place is null ? labels.Region : layout.Places[column.Place];
        one.Indicator = indicator;
        one.Year = labels.Year ?? column.Year ?? options.Year ?? layout.Titles.Year ?? 0;
        one.Sex = addsSexes ? null : labels.Sex ?? column.Sex ?? labels.Series?.Sex ?? layout.Titles.Sex;
        one.Age = addsAges ? null : labels.Age ?? column.Age ?? labels.Series?.Age ?? layout.Titles.Age;
        one.Status = StatusMarks.Gravest(
            StatusMarks.Gravest(labels.Status, value.Status),
            StatusMarks.Gravest(column.Status, column.Marks is { } beside ? marks[row[beside.Index]] : default));
        if ((layout.Projections.IsWhole && one.Year >= options.LastYear - 1)
            || (one.Status != MeasurementStatus.Final && layout.Projections.Has(row, column)))
        {
            PassOverProjection(row);
            return false;
        }

        if (!one.IsMissing && FaultOf(one) is { } fault)
        {
            noCounts.CheckSign(one);
            Fault(row, IsYearAtFault(one.ToMeasurement()) ? layout.Year?.Index ?? index : index, fault);
            one.Value = null;
            return options.Sum is not [] && one.IsMissing;
        }

        if (scale != lastScale)
        {
            tally.Scales.Add(lastScale = scale);
        }

        if (scale == 1)
        {
            wholePeople.Check(one);
            noCounts.Watch(one);
        }

        return true;
    }

    private void PassOverProjection(Row row) => PassOverProjection(() => sheet.Position(row.Line));

    private void PassOverProjection(Func<string> place)
    {
        tally.PassOver("projections", place);
        tally.Doubt("projection", $"{sheet.Place()}: what the file marks as projected was passed over, as it is no count");
    }

    // The region and the age have been checked as labels, so most measurements need only their numbers looked at.
    private string? FaultOf(CountCell one)
    {
        if (one is { Value: { } value, StandardError: null, Status: not MeasurementStatus.Withdrawn }
            && MeasurementRules.AreInLimits(one.Year, value, options.LastYear) && layout.Regions is not null
            && one.Indicator == validIndicator)
        {
            return null;
        }

        var fault = MeasurementRules.Fault(one.ToMeasurement(), options.LastYear);
        validIndicator = fault is null ? one.Indicator : validIndicator;
        return fault;
    }

    // A measurement is refused for its first fault, and the region and the indicator are checked before the year.
    private bool IsYearAtFault(Measurement measurement) =>
        RegionKey.Fault(measurement.Region) is null && Indicators.Fault(measurement.Indicator) is null
        && !MeasurementRules.AreInLimits(measurement.Year, value: 0, options.LastYear);

    private bool TryNumber(in ValueText cell, Row row, int column, string indicator, double scale, out double? number)
    {
        number = cell.Kind == ValueKind.Number ? Scaled(style.Read(cell.Numeral, row, column, indicator, scale != 1), scale) : null;
        if (cell.Kind == ValueKind.Text || number is double.NaN)
        {
            Fault(
                row,
                column,
                $"{UserText.Quote(row.Text(column))} is not a number{(number is null ? "" : " in the style that --decimal gives")}");
            return false;
        }

        return true;
    }

    private void Note(Row row)
    {
        _ = deletions.IsOfAttributes(row);
        var text = string.Join(' ', row.Texts());
        ScaleChecks.CheckNote(layout, sheet.Place(row.Line), text);
        tally.PassOver("notes and rows without counts", () => $"{sheet.Position(row.Line)} {UserText.Quote(Phrase.Clean(text))}");
    }

    private void Fault(Row row, int column, string cause) => tally.Skip(options.SkipUnreadable
        ? $"{sheet.Position(row.Line, column)}: {cause}"
        : throw new InputException(
            new UnreadableEntry($"{sheet.Place(row.Line, column)}: {cause}") { SuggestsEncoding = cause.Contains('\uFFFD') }));
}
