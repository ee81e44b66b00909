using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;

namespace Forecaster.Files.Tables.Roles;

/// <summary>Where each part of a measurement comes from: a column, a heading, a title or an option.</summary>
internal sealed class Layout
{
    private readonly List<string> passedOver = [];

    /// <exception cref="InputException">The table is ambiguous, or lacks something that an option has to give.</exception>
    public Layout(Table table, ReadOptions options)
    {
        (Table, Options) = (table, options);
        ColumnRoles.Assign(table, options);
        (Rows, Filter, IsTidy) = (new DataRows(table, options.BlankIsZero), new RowFilter(table, options.Where), table.IsTidy);
        AddsColumns = options.Sum.Any(name => name == ReadOptions.AllColumns && table.Find(name).Count == 0);
        Summed = [.. options.Sum.Where(name => !IsAcross(name)).SelectMany(name => table.Get("--sum", name))];

        // A tidy file leaves nothing to find out, and is read in one pass.
        var series = Best(Role.Series, column => column.Sample.Average(label => (double?)label.Length) ?? 0);
        HasSlugs = series?.IsHeaded("indicator") == true && series.Sample.All(label => Indicators.Fault(label) is null);
        var isPlain = IsTidy && table.HasOnlyTidyColumns && (HasSlugs || series is null) && options is { Where: [], Sum: [] };
        var legend = Legend;
        table.Titles.ToList().ForEach(legend.ReadCause);
        Survey = new Survey(table, isPlain ? table.Sample : Rows.Read(legend.Read), Filter);
        Filter.Check(table, Survey);
        Regions = RegionColumns.Choose(table, Survey, options) is { } regions
            ? regions with { Footnoted = regions.IsExact || options.WholeNames ? [] : legend.Footnoted(Survey[regions.Keys[0]].All) }
            : null;
        Year = table.With(Role.Year).FirstOrDefault();
        Sex = Best(Role.Sex, column => column.Sample.Count(cell => SexText.TryParse(cell, out _)));
        Age = Best(Role.Age, column => column.Sample.Count(cell => AgeText.TryParse(cell, out _)) + (column.HoldsText ? 0.5 : 0));
        Series = series;

        var choice = new SeriesChoice(table, options);
        var columns = CountColumn.Of(table, mayBePlaces: Regions is null && options.Region is null);
        Sums = new TableSums(table, Filter, columns);
        Counts = choice.Among(columns, AddsColumns, Sums);
        if (Counts.Count == 0)
        {
            var names = Question.List(table.Columns.Select(column => column.Name));
            throw Question.Ask(
                table.Sheet.Place(), $"no column of counts was found among {names}", Suggestion.Placeholder("--column", "COLUMN"));
        }

        if (series is not null && !HasSlugs && Survey[series].Kept.Where(label => label.Length > 0).ToList() is { Count: > 0 } labels)
        {
            RowSeries = choice.Among(series, labels);
        }

        passedOver.AddRange(choice.PassedOver);
        Titles = new Titles(table, Counts);
        Places = RegionColumns.OfHeadings(Counts, options);
        if (Regions is null && Places.Count == 0 && options is { Region: null, FallbackRegion: { } fallback })
        {
            Options = options with { Region = fallback };
        }

        Projections = new Projections(this, legend);
    }

    public Table Table { get; }

    public ReadOptions Options { get; }

    public bool IsTidy { get; }

    public DataRows Rows { get; }

    public RowFilter Filter { get; }

    public Survey Survey { get; }

    public Titles Titles { get; }

    public Legend Legend { get; } = new();

    /// <summary>The indicators that are read, unless a column holds them letter for letter.</summary>
    public IEnumerable<string> ReadIndicators => Counts.SelectMany(column => (RowSeries?.Values ?? [new RowSeries(null)])
        .Select(series => series.Indicator ?? column.Indicator ?? Options.Indicator ?? Titles.Indicator ?? "")).Distinct();

    public TableSums Sums { get; }

    public Projections Projections { get; }

    /// <summary>Whether all that is read is a population.</summary>
    public bool IsOfPeople => !HasSlugs && ReadIndicators.All(indicator => indicator == Indicators.Population);

    public IReadOnlyList<CountColumn> Counts { get; }

    public RegionColumns? Regions { get; }

    /// <summary>The regions of the headings, where regions run across.</summary>
    public IReadOnlyDictionary<string, RegionDescription> Places { get; }

    public Column? Year { get; }

    public Column? Sex { get; }

    public Column? Age { get; }

    public Column? Series { get; }

    /// <summary>Whether the column of series holds the indicators themselves.</summary>
    public bool HasSlugs { get; }

    /// <summary>Otherwise, the series that are read.</summary>
    public IReadOnlyDictionary<string, RowSeries>? RowSeries { get; }

    public IReadOnlyList<Column> Summed { get; }

    public bool AddsColumns { get; }

    /// <summary>Whether each region has all its years on one row or column, so that its position tells it from a namesake.</summary>
    public bool HasRegionsInOrder => Places.Count > 0 || (Regions is not null && Year is null);

    /// <summary>The column of marks for the whole row.</summary>
    public Column? Status => Table.With(Role.Status).Except(Counts.Select(column => column.Marks).OfType<Column>())
        .FirstOrDefault(column => column.HasHeading || Counts.Count == 1);

    /// <summary>The columns of labels that no part of a measurement comes from.</summary>
    public IEnumerable<Column> Unused =>
        Table.Columns.Except(new[] { Year, Sex, Age, Series }.OfType<Column>()).Except(Summed).Except(Regions?.All ?? [])
        .Where(column => column.Role is not (Role.Sex or Role.Age) || !Table.Sheet.IsCube)
        .Where(column => column.Role is not (Role.Value or Role.Status or Role.StandardError or Role.Multiplier or Role.Action))
        .Where(column => Survey[column].Count > 0);

    /// <summary>Whether <c>--sum</c> adds up the sexes or ages that run across.</summary>
    public bool AddsAcross(string dimension) => Options.Sum.Contains(dimension, StringComparer.OrdinalIgnoreCase) && IsAcross(dimension);

    public string Describe()
    {
        var shape = IsTidy ? "tidy"
            : Places.Count > 0 ? "regions across"
            : Year is null && Counts.Any(column => column.Year is not null) ? "years across"
            : Counts.Count > 1 ? "series side by side"
            : Year is null ? "one year"
            : "long";
        static string Named(Column column) => column.HasHeading ? column.Name : $"column {column.Name}";
        (string, IEnumerable<Column?>)[] parts =
        [
            ("regions", Regions?.Keys ?? []), ("names", [Regions?.Name]), ("years", [Year]), ("series", [Series]), ("sex", [Sex]),
            ("age", [Age]), ("counts", Counts.Select(column => column.Column)), ("summed over the categories", Summed),
        ];
        var sources = parts.Select(part => (Name: part.Item1, Columns: part.Item2.OfType<Column>().ToList()))
            .Where(part => part.Columns.Count > 0 && !IsTidy)
            .Select(part => $"; {part.Name} in {Question.List(part.Columns.Select(Named), 3)}");
        return $"{(Table.Sheet.Name is { } name ? $"sheet {UserText.Quote(name)}: " : "")}{shape}{string.Concat(sources)}";
    }

    /// <summary>Reports what the layout leaves out.</summary>
    public void Report(Tally tally)
    {
        Table.Titles.ToList().ForEach(title => tally.PassOver("titles", () => UserText.Quote(Phrase.Clean(title))));
        passedOver.ForEach(label => tally.PassOver("series", () => UserText.Quote(label)));
        if (Options.Year is not null && (Year is not null || Counts.All(column => column.Year is not null)))
        {
            tally.PassOver("options", () => "--year, as the file has its own");
        }

        if (Options.Indicator is not null && HasSlugs)
        {
            tally.PassOver("options", () => "--indicator, as the file has its own");
        }

        if (Options.Indicator is { } given && !HasSlugs && !ReadIndicators.Contains(given))
        {
            var own = Question.List(ReadIndicators);
            tally.Doubt("indicator", $"{Table.Sheet.Place()}: --indicator was not used, since the file says that it counts {own}");
        }

        if (passedOver.Find(SeriesLabel.IsBalance) is { } balance)
        {
            tally.Doubt("balance", $"{Table.Sheet.Place()}: {UserText.Quote(balance)} was passed over, since a balance is no count");
        }

        if (Regions?.Footnoted.FirstOrDefault() is ({ } cell, { } name))
        {
            tally.Doubt(
                "footnote",
                $"{Table.Sheet.Place()}: {UserText.Quote(cell)} was read as {UserText.Quote(name)}, without its footnote. "
                + "If a store has it with the footnote, --whole-names keeps that");
        }

        tally.ParentColumn ??= Regions?.PossibleParent?.Name;
        TotalNotes.Report(this, tally);
        foreach (var column in Unused)
        {
            tally.PassOver("columns", () => UserText.Quote(column.Name));
            if (column.Role == Role.Breakdown && !Filter.Reads(column) && Survey[column].Kept.Take(20).ToList() is var labels
                && labels.Exists(label => SeriesLabel.IsPart(label) || Headings.IsPartOfYear(label)))
            {
                var named = $"{UserText.Quote(column.Name)} ({Question.List(labels, 4)})";
                tally.Doubt(
                    column.Name, $"{Table.Sheet.Place()}: each row was taken as a whole region's year, whatever it has under {named}");
            }
        }
    }

    private bool IsAcross(string name) =>
        name.ToLowerInvariant() is ReadOptions.AllColumns or "sex" or "age" && Table.Find(name).Count == 0;

    // A dimension often has a column of codes and one of labels. Summing over either takes both away.
    private Column? Best(Role role, Func<Column, double> merit) =>
        Summed.Any(column => column.Role == role) ? null : Table.With(role).MaxBy(merit);
}
