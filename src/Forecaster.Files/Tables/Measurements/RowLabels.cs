using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;
using Forecaster.Files.Tables.Roles;

namespace Forecaster.Files.Tables.Measurements;

/// <summary>What a row's labels say about every count in it. It is filled again for each row.</summary>
internal sealed class RowLabels(Layout layout, Tally tally)
{
    private readonly RegionDescription fixedRegion = new(layout.Options.Region?.Trim() ?? "");
    private readonly Func<Row, RowRegion>? regionOf = layout.Regions?.Reader(region => RowRegion.Of(region, layout));
    private readonly bool hasParts = layout.Summed.Count > 0;
    private readonly int status = layout.Status?.Index ?? -1;
    private readonly int action = layout.Table.With(Role.Action).FirstOrDefault()?.Index ?? -1;
    private readonly int multiplier = layout.Table.With(Role.Multiplier).FirstOrDefault()?.Index ?? -1;
    private readonly int[] units = [.. layout.Table.With(Role.Unit).Select(column => column.Index)];
    private readonly CellCache<YearText?> years = YearsOf(layout);
    private readonly CellCache<bool> partsOfYears = PartsOfYears(layout);
    private readonly CellCache<bool> unknown = new(SeriesLabel.IsUnknown);
    private readonly CellCache<(bool IsRead, Sex? Sex)> sexes = new(cell => (SexText.TryParse(cell, out var sex), sex));
    private readonly CellCache<(bool IsRead, string? Age)> ages = new(cell => (AgeText.TryParse(cell, out var age), age));
    private readonly CellCache<(MeasurementStatus? Status, bool IsMissing)> marks =
        new(cell => (StatusMarks.Of(cell), StatusMarks.IsMissing(cell)));
    private readonly CellCache<(double? Scale, bool IsRate)> unitLabels = new(cell => (ScaleText.Of(cell), SeriesLabel.IsRate(cell)));

    private readonly CellCache<RowSeries?> series = new(cell => cell.Length == 0 ? new RowSeries(null)
        : layout.HasSlugs ? new RowSeries(cell)
        : layout.RowSeries?.GetValueOrDefault(cell));

    private readonly CellCache<double?> powers = new(cell =>
        cell.Length == 0 ? null
        : int.TryParse(Phrase.CodeAndLabel(cell)?.Code ?? cell, out var power) && power is >= 0 and <= 12 ? Math.Pow(10, power)
        : double.NaN);

    public RegionDescription Region { get; private set; } = new("");

    public RowSeries? Series { get; private set; }

    public int? Year { get; private set; }

    public Sex? Sex { get; private set; }

    public string? Age { get; private set; }

    public MeasurementStatus Status { get; private set; }

    public bool IsDeleted { get; private set; }

    public double? Scale { get; private set; }

    public string? Part { get; private set; }

    /// <summary>Whether the unit is a share or a rate.</summary>
    public bool IsRate { get; private set; }

    /// <summary>Whether a mark says that there is no value.</summary>
    public bool IsMissing { get; private set; }

    /// <param name="fault">Null too where the row is passed over on purpose.</param>
    public bool TryRead(Row row, out (int Column, string Cause)? fault)
    {
        var region = regionOf?.Invoke(row) ?? new(fixedRegion);
        Region = region.IsTotal ? fixedRegion : region.Description;
        fault = null;
        if (layout.Series is { } column && (Series = series[row[column.Index]]) is null)
        {
            return false;
        }

        // Two files' totals would be stored as one region, so a total is read only if --region says what it is the total of.
        var isAside = region.IsTotal ? layout.Options.Region is null : region.IsNoPlace;
        if (isAside || (region.Fault is not null && layout.Sums.TotalRows.Select(total => total.Line).Contains(row.Line)))
        {
            PassOver(region with { IsTotal = region.IsTotal || !isAside }, row.Line);
            return false;
        }

        if (IsInAnotherRow(row))
        {
            return false;
        }

        fault = region.Fault is { } cause
            ? (layout.Regions!.Keys[0].Index, cause)
            : ReadTime(row) ?? ReadGroup(row) ?? ReadMarks(row);
        return fault is null;
    }

    /// <summary>Passes over a month beside its year's own row, and people of unknown age or sex.</summary>
    private bool IsInAnotherRow(Row row)
    {
        if (layout.Year is { } year && row[year.Index].Length > 4 && partsOfYears[row[year.Index]])
        {
            tally.PassOver("months and quarters beside their years");
            return true;
        }

        if (layout.IsTidy || !((layout.Age is { } age && unknown[row[age.Index]]) || (layout.Sex is { } sex && unknown[row[sex.Index]])))
        {
            return false;
        }

        tally.PassOver("rows of unknown age or sex", () => layout.Table.Sheet.Position(row.Line));
        tally.Doubt(
            "unknown",
            $"{layout.Table.Sheet.Place(row.Line)}: those of unknown age or sex were passed over, and count only in a total");
        return true;
    }

    private static CellCache<bool> PartsOfYears(Layout layout)
    {
        var whole = layout.Year is { } year ? layout.Survey[year].Kept.Where(label => YearText.IsYear(label)).ToHashSet() : [];
        return new(cell => YearText.OfPeriod(cell) is { } period && whole.Contains($"{period.Year}"));
    }

    // People are counted on one day, so the same month or quarter of every year is a yearly series. Of cases it would be a twelfth.
    private static CellCache<YearText?> YearsOf(Layout layout) => layout is { Year: { } year, IsOfPeople: true }
        && layout.Survey[year].Kept.Select(label => YearText.OfPeriod(label)?.Rest).Distinct().ToList() is [not null]
            ? new(cell => YearText.OfPeriod(cell))
            : new(cell => YearText.OfCell(cell));

    private static (int, string) Unreadable(Row row, int column, string expected) =>
        (column, row[column].IsEmpty ? $"the cell is empty, and must be {expected}"
            : $"{UserText.Quote(row.Text(column))} is not {expected}");

    private static (int, string) Ungrouped(Row row, Column column, string expected) => Unreadable(
        row,
        column.Index,
        $"{expected} ({Suggestion.Option("--sum", column.Name).Text} adds up the column's categories, and --where picks some)");

    private (int, string)? ReadTime(Row row)
    {
        if (layout.Year is not { Index: var column })
        {
            Status = default;
            return null;
        }

        var cell = row[column];
        if (cell.Length == 4 && Numeral.TryDigits(cell, out var digits))
        {
            (Year, Status) = ((int)digits, default);
            return null;
        }

        if (years[cell] is not { } year)
        {
            const string OfPeriod = " (a population may have the same month or quarter in every year, which --where can pick)";
            return Unreadable(row, column, $"a year or a date{(YearText.OfPeriod(row.Text(column)) is null ? "" : OfPeriod)}");
        }

        (Year, Status) = (year.Year, year.Status);
        return null;
    }

    private (int, string)? ReadGroup(Row row)
    {
        if (layout is { Sex: null, Age: null } && !hasParts)
        {
            return null;
        }

        var (sex, age) =
            (layout.Sex is { } s ? sexes[row[s.Index]] : (true, null), layout.Age is { } a ? ages[row[a.Index]] : (true, null));
        (Sex, Age) = (sex.Item2, age.Item2);
        Part = hasParts ? PartOf(row) : null;
        return !sex.Item1
            ? Ungrouped(row, layout.Sex!, "female, male or both")
            : !age.Item1 ? Ungrouped(row, layout.Age!, "an age such as 37, 0-4 or 85+") : null;
    }

    private void PassOver(RowRegion region, int line)
    {
        var (sheet, label) = (layout.Table.Sheet, region.Description.Region);
        tally.PassOver(
            region.IsTotal ? "totals that --region does not name" : "rows that name no place",
            () => $"{sheet.Position(line)} {UserText.Quote(label)}");

        // With parents the total is not lost: it is the sum of their regions.
        if (region.IsTotal && layout is { Options.Parent: null, Regions.Parent: null })
        {
            tally.Doubt(
                "total row",
                $"{sheet.Place(line)}: the row {UserText.Quote(label)} was left out, since it does not say what it is the total of. "
                + "--parent NAME forecasts the sum of the regions under that name");
        }
    }

    private string PartOf(Row row) => string.Join('\0', layout.Summed.Select(column => row.Text(column.Index)));

    private (int, string)? ReadMarks(Row row)
    {
        // Offices have many more marks than those that matter here, but a tidy file has only the five words.
        (var mark, IsMissing) = status < 0 ? (MeasurementStatus.Final, false) : marks[row[status]];
        if (mark is null && layout.IsTidy)
        {
            return Unreadable(row, status, "final, provisional, estimated, break or withdrawn");
        }

        IsDeleted = action >= 0 && row[action] is "D";
        Status = IsDeleted ? MeasurementStatus.Withdrawn : StatusMarks.Gravest(Status, mark ?? default);
        (Scale, IsRate) = (multiplier < 0 ? null : powers[row[multiplier]], false);
        foreach (var unit in units)
        {
            var (scale, isRate) = unitLabels[row[unit]];
            Scale = Scale is null or 1 ? scale ?? Scale : Scale;
            IsRate |= isRate;
        }

        return Scale is double.NaN ? Unreadable(row, multiplier, "a power of ten from 0 to 12") : null;
    }
}
