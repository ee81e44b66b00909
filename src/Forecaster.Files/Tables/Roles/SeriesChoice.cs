using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;

namespace Forecaster.Files.Tables.Roles;

/// <summary>What a label in a column of series says about its rows.</summary>
internal sealed record RowSeries(string? Indicator, Sex? Sex = null, double? Scale = null, string? Age = null);

/// <summary>Chooses which of a table's series are read, and the indicator of each.</summary>
internal sealed class SeriesChoice(Table table, ReadOptions options)
{
    /// <summary>The labels of the series that are left out.</summary>
    public List<string> PassedOver { get; } = [];

    /// <summary>Parts <c>COLUMN=INDICATOR</c>, unless the whole is a heading.</summary>
    public static (string Column, string? Indicator) SplitPick(Table table, string pick) =>
        pick.LastIndexOf('=') is > 0 and var at && table.Find(pick).Count == 0
            ? (pick[..at].Trim(), pick[(at + 1)..].Trim())
            : (pick.Trim(), null);

    /// <summary>The columns to read. One has no indicator where neither its heading nor the user gives it.</summary>
    /// <exception cref="InputException">The user has to choose.</exception>
    public List<CountColumn> Among(List<CountColumn> columns, bool addsColumns, TableSums sums)
    {
        // Beside columns with years, a number without one is a code, an area or a rank.
        var isDated = columns.Exists(column => column.Year is not null && Read(column.Labels).Kind != SeriesKind.NotCount);
        if (isDated && options.Columns.Count == 0 && columns.Find(IsMistypedYear) is { Column: var odd })
        {
            throw Question.Ask(
                table.Sheet.Place(table.Header[^1].Line, odd.Index),
                $"the heading {UserText.Quote(odd.Name)} stands among years, but is not one. Mend it, or pick the columns",
                Suggestion.Placeholder("--column", "COLUMN").WithRemark("for each column to read"));
        }

        var chosen = options.Columns.Count > 0 ? Picked(columns) : Keep(columns, column => !isDated || column.Year is not null, Name);
        if (options.Columns.Count == 0 && chosen.Exists(column => Read(column.Labels).Kind != SeriesKind.NotCount))
        {
            chosen = Keep(chosen, column => Read(column.Labels).Kind != SeriesKind.NotCount, Name);
        }

        if (addsColumns)
        {
            return chosen.Count > 1
                && chosen.Find(column => sums.TotalColumns.Contains(column.Column.Index)
                    || (column.Labels.Count > 0 && SeriesLabel.IsBareTotal(column.Labels[^1]))) is { } total
                ? throw Question.AskInPlaceOf(
                    "--sum", table.Sheet.Place(), "a sum of the columns would count their total too; leave --sum columns out", Pick(total))
                : chosen.ConvertAll(column => column with { Indicator = column.Indicator ?? options.Indicator });
        }

        // What all the headings share says nothing about which is which.
        var open = chosen.FindAll(column => column.Indicator is null);
        var shared = open.Count > 1 ? open[0].Labels.Where(label => open.TrueForAll(column => column.Labels.Contains(label))).ToList() : [];
        var series = open.Select(column => (column.Label, Own: column.Labels.Except(shared).ToList())).DistinctBy(entry => entry.Label)
            .ToDictionary(
                entry => entry.Label,
                entry => Read(entry.Own) is { Kind: not SeriesKind.Plain } own ? own : Read(shared) with { Kind = SeriesKind.Plain });
        if (series.Count == 1)
        {
            series[open[0].Label] = Read(open[0].Labels);
        }

        if (Decide(series, options.Columns.Count > 0) is not { } indicators)
        {
            return Total(chosen, sums) ?? throw Ask(open);
        }

        chosen = Keep(chosen, column => column.Indicator is not null || indicators.ContainsKey(column.Label), Name)
            .ConvertAll(column => column with { Indicator = column.Indicator ?? indicators[column.Label] });
        var clash = chosen.GroupBy(column => (column.Indicator, column.Year, column.Sex, column.Age, column.Place))
            .FirstOrDefault(group => group.DistinctBy(column => column.Label).Count() > 1);
        return clash is null ? chosen : Total(chosen, sums) ?? throw Ask(chosen);
    }

    /// <summary>The series to read, by their labels in a column.</summary>
    /// <exception cref="InputException">The user has to choose.</exception>
    public Dictionary<string, RowSeries> Among(Column column, List<string> labels)
    {
        Suggestion Where(string label) => Suggestion.Option("--where", $"{column.Name}={label}");
        var isTidy = table.IsTidy;
        var series = labels.ToDictionary(label => label, label => SeriesLabel.Of(SexText.Split(label).Remainder) switch
        {
            { Kind: not SeriesKind.Known } when isTidy && Indicators.Fault(label.ToLowerInvariant()) is null =>
                new SeriesLabel(SeriesKind.Known, label.ToLowerInvariant()),
            var read => read,
        });
        var indicators = Decide(series, isPicked: false);
        if (indicators is null
            || indicators.DistinctBy(pair => (pair.Value, SexText.Split(pair.Key).Sex, pair.Key.ToUpperInvariant())).Count()
            > indicators.DistinctBy(pair => (pair.Value, SexText.Split(pair.Key).Sex)).Count())
        {
            // Among a tidy file's slugs, any other label is a slip that --where would hide.
            var faults = labels.ConvertAll(label => Indicators.Fault(label.ToLowerInvariant()));
            var slip = isTidy && faults.Contains(null) ? faults.Find(fault => fault is not null) : null;
            throw slip is not null ? new InputException($"{table.Sheet.Place()}: {slip}. Mend it") : Question.Ask(
                table.Sheet.Place(),
                $"column {UserText.Quote(column.Name)} has {labels.Count} series",
                labels.OrderBy(label => Likelihood(series[label], label)).Select(label => WithIndicator(Where(label), series[label])));
        }

        return Keep(labels, indicators.ContainsKey, label => label).ToDictionary(
            label => label,
            label => new RowSeries(indicators[label], SexText.Split(label).Sex, ScaleText.Of(label), AgeText.OfTitle(label)));
    }

    /// <summary>Refuses an <c>--indicator</c> that the label gainsays.</summary>
    public static void CheckLabel(string place, string text, SeriesLabel label, string? indicator)
    {
        const string Overrule = "Change --indicator, or if it is right, pick the counts with --column";
        if (indicator is null || !SeriesLabel.CountsPeople(indicator))
        {
            return;
        }

        if (label.Kind == SeriesKind.NotCount && !SeriesLabel.IsAveragePopulation(text)
            && (indicator == Indicators.Population || SeriesLabel.IsRate(text)))
        {
            throw new InputException($"{place}: {UserText.Quote(text)} is no count of people, so not {indicator}. {Overrule}");
        }

        if (label.Contradicts(indicator))
        {
            throw new InputException(
                $"{place}: {UserText.Quote(text)} says {label.Indicator}, but --indicator says {indicator}. {Overrule}");
        }
    }

    // 2O19, 219, or 20202) with a footnote's mark run in. A span such as 2010-2020 heads a change.
    private static bool IsMistypedYear(CountColumn column) => column is { Year: null, Age: null, Place: null, Column.HasHeading: true }
        && column.Column.Name.TrimEnd(')', '*') is { Length: >= 3 and <= 5 } name && name[0] is '1' or '2'
        && name.Count(char.IsAsciiDigit) >= 3 && name.All(char.IsAsciiLetterOrDigit);

    // The most telling of a column's headings.
    private static SeriesLabel Read(IReadOnlyList<string> labels)
    {
        var whole = SeriesLabel.Of(string.Join(' ', labels));
        return labels.Count < 2 || whole.Kind == SeriesKind.Known ? whole
            : labels.Select(SeriesLabel.Of)
                .LastOrDefault(label => label.Kind != SeriesKind.Plain) is { Kind: SeriesKind.Known or SeriesKind.NotCount } last ? last
            : whole;
    }

    private static int Likelihood(SeriesLabel series, string label) => series.Kind switch
    {
        SeriesKind.Known => series.Indicator == Indicators.Population ? 0 : 1,
        SeriesKind.Plain => 2,
        SeriesKind.NotCount => 5,
        _ => SeriesLabel.IsTotal(label) ? 3 : 4,
    };

    private static string Name(CountColumn column) =>
        column.Labels.Count > 0 && column.Year is not null ? column.Label : column.Column.Name;

    /// <summary>Where the other columns are the parts of one that says nothing more, that one is the counts. Otherwise null.</summary>
    private List<CountColumn>? Total(List<CountColumn> columns, TableSums sums)
    {
        bool IsTotal(CountColumn column) =>
            sums.TotalColumns.Contains(column.Column.Index) && Read(column.Labels).Kind is SeriesKind.Plain or SeriesKind.Unknown;
        return options.Columns.Count == 0 && columns.GroupBy(column => column.Year).All(year => year.Count(IsTotal) == 1)
            && !columns.Exists(column => Read(column.Labels).Kind == SeriesKind.Known)
                ? Keep(columns, IsTotal, Name)
                : null;
    }

    /// <returns>The indicator of each series that is read, or null where it takes a choice.</returns>
    private Dictionary<string, string?>? Decide(Dictionary<string, SeriesLabel> series, bool isPicked)
    {
        var known = series.Values.Select(label => label.Indicator).OfType<string>().Distinct().ToList();
        var unknown = series.Where(pair => pair.Value.Kind is not (SeriesKind.Known or SeriesKind.Plain)).Select(pair => pair.Key).ToList();
        var hasPlain = series.Values.Any(label => label.Kind == SeriesKind.Plain);
        if (series.Count == 1 || (unknown.Count == 0 && known.Count <= 1))
        {
            foreach (var (text, label) in series.Where(_ => options.Columns.Count == 0))
            {
                CheckLabel(table.Sheet.Place(), text, label, options.Indicator);
            }

            return series.ToDictionary(pair => pair.Key, _ => options.Indicator ?? known.FirstOrDefault());
        }

        if (unknown.Count == 0 && !hasPlain)
        {
            // Beside a population, --indicator asthma-deaths says which deaths the others are.
            return series.ToDictionary(pair => pair.Key, pair =>
                options.Indicator?.EndsWith($"-{pair.Value.Indicator}", StringComparison.Ordinal) == true
                    && !known.Contains(options.Indicator)
                    ? options.Indicator
                    : pair.Value.Indicator);
        }

        // The user's indicator picks the series that names it, or else goes to the only one that names none.
        var named = series.Where(pair => pair.Value is { Kind: SeriesKind.Known } label && label.Indicator == options.Indicator).ToList();
        var nameless = series.Where(pair => pair.Value.Kind != SeriesKind.Known).ToList();
        var mentions = nameless.FindAll(
            pair => pair.Value.Kind != SeriesKind.NotCount && SeriesLabel.Mentions(pair.Key, options.Indicator));
        return options.Indicator is null ? null
            : named.Count > 0 && !isPicked ? named.ToDictionary(pair => pair.Key, pair => pair.Value.Indicator)
            : named.Count == 0 && nameless is [{ Value.Kind: not SeriesKind.NotCount }]
                ? series.ToDictionary(
                    pair => pair.Key, string? (pair) => pair.Value.Kind == SeriesKind.Known ? pair.Value.Indicator : options.Indicator)
            : named.Count == 0 && !isPicked && mentions is [var only] ? new() { [only.Key] = options.Indicator }
            : null;
    }

    private List<CountColumn> Picked(List<CountColumn> columns)
    {
        var picked = new Dictionary<Column, string?>();
        foreach (var (name, indicator) in options.Columns.Select(pick => SplitPick(table, pick)))
        {
            if (indicator is not null && Indicators.Fault(indicator) is { } fault)
            {
                throw new InputException($"--column: {fault}");
            }

            var labelled =
                columns.Where(column => column.Labels.Count > 0 && Table.Same(column.Label, name)).Select(column => column.Column).ToList();
            (labelled.Count > 0 ? labelled : table.Get("--column", name)).ForEach(column => picked[column] = indicator);
        }

        return Keep(columns, column => picked.ContainsKey(column.Column), Name)
            .ConvertAll(column => column with { Indicator = picked[column.Column] });
    }

    private List<T> Keep<T>(List<T> series, Predicate<T> keep, Func<T, string> name)
    {
        PassedOver.AddRange(series.Where(one => !keep(one)).Select(name).Distinct());
        return series.FindAll(keep);
    }

    /// <summary>Adds <c>--indicator</c> to the pick of a series, where nothing else says what it counts.</summary>
    private Suggestion WithIndicator(Suggestion pick, SeriesLabel series) =>
        options.Indicator is null && series.Indicator is null && !table.Titles.Any(title => SeriesLabel.OfTitle(title) is not null)
            ? Suggestion.Together(pick, Suggestion.Placeholder("--indicator", "NAME"))
            : pick;

    private static Suggestion Pick(CountColumn column) =>
        Suggestion.Option("--column", column.Labels.Count > 0 ? column.Label : column.Column.Name);

    private InputException Ask(List<CountColumn> columns)
    {
        var series = columns.GroupBy(column => column.Label)
            .OrderBy(group => (Likelihood(Read(group.First().Labels), group.Key), -group.Count()))
            .Select(group => group.First()).ToList();
        return Question.Ask(
            table.Sheet.Place(),
            $"the columns hold several series: {Question.List(series.Select(Name))}. To read more than one, give --column COLUMN=INDICATOR "
            + (Headings.AreTimes(series.ConvertAll(Name)) && options.Indicator is null or Indicators.Population
                ? "for each"
                : $"for each; to add them up, --sum {ReadOptions.AllColumns}"),
            series.Select(column => WithIndicator(Pick(column), Read(column.Labels))));
    }
}
