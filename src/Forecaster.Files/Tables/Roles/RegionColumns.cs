using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Files.Cells;
using Forecaster.Files.Languages;
using Forecaster.Files.Output;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;

namespace Forecaster.Files.Tables.Roles;

/// <summary>The columns that say which region a row is about.</summary>
/// <param name="Keys">Joined by commas, they are the region.</param>
internal sealed partial record RegionColumns(IReadOnlyList<Column> Keys)
{
    public Column? Name { get; init; }

    /// <summary>The next larger place. It tells apart names that repeat, and stands in on its own rows.</summary>
    public Column? Larger { get; init; }

    public Column? Parent { get; init; }

    /// <summary>The column of the next larger places, where no column is read as the parents.</summary>
    public Column? PossibleParent { get; init; }

    /// <summary>Whether the cells are taken letter for letter.</summary>
    public bool IsExact { get; init; }

    public bool NamesRepeat { get; init; }

    /// <summary>Whether a key that is a code and a name in one, as <c>0114 Upplands Väsby</c> is, is parted.</summary>
    public bool SplitsCodes { get; init; }

    /// <summary>Names without the numbers of their footnotes, by their cells.</summary>
    public Dictionary<string, string> Footnoted { get; init; } = [];

    /// <summary>Whether <c>3509.0</c> is the key as it stands.</summary>
    public bool KeepsDecimals { get; init; }

    public IEnumerable<Column> All => Keys.Concat(new[] { Name, NamesRepeat ? Larger : null, Parent }.OfType<Column>());

    /// <exception cref="InputException">The table has no column of the name that the user gave.</exception>
    public static Column? ChosenParent(Table table, ReadOptions options) =>
        options.ParentColumn is { } name ? table.Get("--parent-column", name)[0] : null;

    /// <summary>Null where no column has regions.</summary>
    /// <exception cref="InputException">Several might.</exception>
    public static RegionColumns? Choose(Table table, Survey survey, ReadOptions options)
    {
        var parent = ChosenParent(table, options) ?? table.With(Role.Parent).FirstOrDefault();
        if (options.RegionColumns.Count > 0)
        {
            var keys = options.RegionColumns.Select(name => table.Get("--region-column", name)).ToList();
            return keys is [[var code, var label]] ? new([code]) { Name = label, Parent = parent }
                : new(keys.ConvertAll(columns => columns[0])) { Parent = parent, SplitsCodes = keys is [[_]] && !options.WholeNames };
        }

        if (table.IsTidy)
        {
            return new([table.Columns.First(column => column.IsHeaded("region"))])
            {
                Name = table.Columns.FirstOrDefault(column => column.IsHeaded("name")),
                Parent = parent,
                IsExact = true,
                KeepsDecimals = options.WholeNames,
            };
        }

        // The smallest places are the regions, and the other columns say where they lie.
        var places = Candidates(table, survey, options)
            .OrderByDescending(
                column => (survey[column].Count, column.Headings.Max(Headings.PlaceRank), column.HoldsText, CodeLength(column)))
            .ToList();
        var codes = places.FindAll(column => column.Role == Role.RegionCode || column.Name == "REF_AREA" || column.Mostly(IsCode));
        var names = places.Except(codes).ToList();
        if (places.Count == 0)
        {
            return null;
        }

        var key = codes.Count > 0 && (names.Count == 0 || Covers(codes[0], names[0], survey)) ? codes[0] : names[0];
        var name = names.Find(column => codes.Contains(key) && 3 * survey[column].Count >= survey[key].Count && Names(table, key, column));
        var rank = (name ?? key).Headings.Max(Headings.PlaceRank);
        var larger = names.Find(column =>
            rank > 0 ? column.Headings.Max(Headings.PlaceRank) < rank : survey[column].Count < survey[name ?? key].Count);

        // Parents go by codes where the regions do, so that a file of the larger places would give the same keys.
        var above = places.Where(column => column.HasHeading && 2 * survey[column].Count <= survey[key].Count)
            .OrderByDescending(column => (survey[column].Count, column.Headings.Max(Headings.PlaceRank)))
            .ThenByDescending(column => codes.Contains(column) == codes.Contains(key));
        return new([key])
        {
            PossibleParent = parent is null ? above.FirstOrDefault() : null,
            Name = name,
            Larger = larger,
            Parent = parent,
            NamesRepeat = name is not null && larger is not null && survey[name].Count < survey[key].Count,
            SplitsCodes = name is null && !options.WholeNames,
        };
    }

    /// <summary>Makes the function that reads a row's region, which is empty where the row has none.</summary>
    /// <param name="judge">Is given each different region once.</param>
    public Func<Row, RowRegion> Reader(Func<RegionDescription, RowRegion> judge)
    {
        var columns = All.Append(Larger).OfType<Column>().Distinct().ToArray();
        if (columns is [var only])
        {
            var regions =
                new CellCache<RowRegion>(cell => judge(IsExact ? new(WholeCode(OneLine(CsvText.Unguard(cell)))) : Describe(_ => cell)));
            return row => regions[row[only.Index]];
        }

        var joined = new List<char>();
        Row current = null!;
        var cache = new CellCache<RowRegion>(_ => judge(Describe(column => current.Text(column.Index))));
        return row =>
        {
            joined.Clear();
            foreach (var column in columns)
            {
                joined.AddRange(row[column.Index]);
                joined.Add('\0');
            }

            current = row;
            return cache[CollectionsMarshal.AsSpan(joined)];
        };
    }

    /// <summary>The regions of headings, which may have codes as cells do.</summary>
    public static Dictionary<string, RegionDescription> OfHeadings(IEnumerable<CountColumn> columns, ReadOptions options)
    {
        var names = columns.Where(column => column.Place is not null).DistinctBy(column => column.Place)
            .ToDictionary(column => column.Place!, column => column.PlaceName);
        return names.ToDictionary(
            pair => pair.Key,
            pair => pair.Value is null && !options.WholeNames ? Decode(pair.Key) : new RegionDescription(pair.Key) { Name = pair.Value });
    }

    private static List<Column> Candidates(Table table, Survey survey, ReadOptions options)
    {
        var summed = options.Sum.SelectMany(table.Find).ToList();
        var labels = table.Columns.Where(column => survey[column].Count > 0 && !summed.Contains(column)).ToList();
        var named = labels.FindAll(column => column.Role is Role.Region or Role.RegionCode);
        var unknown = labels.FindAll(column => column.Role == Role.Unknown && column.HoldsText && !column.HoldsYears);
        if (named.Count == 0 && options.Region is null)
        {
            var varying = unknown.FindAll(column => survey[column].Count > 1);
            named = varying.Count > 0 ? varying : unknown.FindAll(column => column == labels[0]);
            if (named.Count > 0 && (table.IsFormal || named.Count(column => !column.Mostly(IsCode)) > 1 || named.Count > 2))
            {
                throw Question.Ask(
                    table.Sheet.Place(),
                    "no heading says which column has the regions",
                    named.Select(column => Suggestion.Option("--region-column", column.Name).WithRemark(Question.List(column.Sample, 3)))
                        .Append(Suggestion.Placeholder("--region", "NAME").WithRemark("if the whole file is about one")));
            }
        }

        // A code and its name stand side by side, and often only one of them has a heading.
        return
        [
            .. named,
            .. labels.Except(named).Where(column => !IsRowNumbers(column) && named.Exists(other =>
                Math.Abs(other.Index - column.Index) == 1 && survey[other].Count <= survey[column].Count
                && (other.Mostly(IsCode) ? IsNameOf(other, column) : column.Index < other.Index && IsCodeOf(other, column)))),
        ];

        bool IsNameOf(Column code, Column column) => column is { Role: Role.Unknown, HoldsText: true } && !column.Mostly(IsCode)
            && survey[code].Count == survey[column].Count && Names(table, code, column);

        bool IsCodeOf(Column name, Column column) => column.Role is Role.Unknown or Role.Breakdown && column.Mostly(IsCode)
            && (!column.HasHeading || (Wordings.CodeHeading().IsMatch(column.Name) && survey[name].Count == survey[column].Count
                && survey[name].Count > 1 && Names(table, column, name)));
    }

    // A code has one name, but for the odd place that was renamed.
    private static bool Names(Table table, Column code, Column name)
    {
        var pairs = table.Sample.Select(row => (Code: row.Text(code.Index), Name: row.Text(name.Index)))
            .Where(pair => pair.Code.Length > 0);
        return pairs.Distinct().Count() <= 1.2 * pairs.DistinctBy(pair => pair.Code).Count();
    }

    private static bool Covers(Column code, Column name, Survey survey) =>
        survey[code].Count >= survey[name].Count * (survey[code].HasEmpty ? 0.5 : 0.95)
        && !(survey[code].Count == survey[name].Count && name.Headings.Max(Headings.PlaceRank) > code.Headings.Max(Headings.PlaceRank)
            && code.Headings.Max(Headings.PlaceRank) > 0 && survey[code].Count == 1);

    private static bool IsRowNumbers(Column column) =>
        column.Sample.Take(3).Select(cell => cell.TrimEnd('.')).ToList() is var first
        && (first.Select((cell, i) => cell == $"{i + 1}").All(fits => fits) || first is ["0", "1", ..]);

    public static bool IsCode(string cell) => Code().IsMatch(cell);

    private static int CodeLength(Column column) => column.Sample.Count > 0 ? column.Sample[0].Length : 0;

    // By the cell alone, or next year's file, with other rows, would give the region another key.
    // Without a colon the name keeps its code, as that is how the office and its readers know it.
    public static RegionDescription Decode(string cell) =>
        Phrase.CodeAndLabel(cell) is var (code, label) && IsCode(code) ? new(code) { Name = label }
        : CodeThenName().Match(cell) is { Success: true } match ? new(match.Groups[1].Value) { Name = cell }
        : new(cell);

    private RegionDescription Describe(Func<Column, string> cell)
    {
        // Dots in front are an indent.
        string Cleaned(string text) => IsExact ? OneLine(text) : Phrase.Clean(Footnoted.GetValueOrDefault(text, text)).TrimStart('.', ' ');
        string? Text(Column? column) => column is not null && Cleaned(CsvText.Unguard(cell(column))) is { Length: > 0 } text ? text : null;

        var (key, name, larger) = (string.Join(", ", Keys.Select(Text).OfType<string>().Distinct()), Text(Name), Text(Larger));

        key = WholeCode(key);
        name = NamesRepeat && name is not null && larger is not null && larger != name ? $"{name}, {larger}" : name;
        var parent = Text(Parent) is { } text ? WholeCode(text) : null;

        // A row that names only the larger place is that place's own.
        if (key.Length == 0 && name is null && !IsExact && Parent?.Role is Role.Region or Role.RegionCode && parent is not null)
        {
            return new(parent);
        }

        var region = key.Length == 0 && !IsExact ? new(name ?? larger ?? "")
            : SplitsCodes ? Decode(key)
            : new RegionDescription(key) { Name = IsExact || name != key ? name : null };
        return region with { Parent = parent };
    }

    // A spreadsheet or a data frame turns the code 3509 into 3509.0.
    private string WholeCode(string key) =>
        !KeepsDecimals && key.EndsWith(".0", StringComparison.Ordinal) && Numeral.TryDigits(key.AsSpan()[..^2], out _) ? key[..^2] : key;

    private static string OneLine(string text) => text.AsSpan().ContainsAny('\r', '\n')
        ? string.Join(' ', text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        : text;

    // Capitals alone are a code only if few: ACEH is a name.
    [GeneratedRegex(@"^(?:[A-Z]{1,3}|(?=\S*[0-9_.])[A-Z0-9_.\-]+)$")]
    private static partial Regex Code();

    // 25 de Mayo is a name, and a name may start with an ordinal.
    [GeneratedRegex(
        @"^(?![1-9][0-9] \p{Ll}+ )\[?([A-Z]{0,3}[0-9]{2,}[A-Z0-9]*|[A-Z]{2}[0-9][A-Z0-9]*)\]? (?:- )?"
        + @"(?:[0-9]{1,2}\W? ?)?['’]?\p{L}")]
    private static partial Regex CodeThenName();
}
