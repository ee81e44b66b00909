using Forecaster.Core;
using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Tables.Bounds;

/// <summary>A sheet's table, parted into titles, a header and the rows below.</summary>
/// <param name="Body">The rows below the header, notes included.</param>
/// <param name="Sample">The first rows of data.</param>
internal sealed record Table(
    Sheet Sheet, IReadOnlyList<string> Titles, IReadOnlyList<Column> Columns, IEnumerable<Row> Body, IReadOnlyList<Row> Sample)
{
    private static readonly string[] TidyHeadings =
        ["region", "year", "value", "indicator", "name", "parent", "sex", "age", "status", "standarderror"];

    /// <summary>Empty for a cube, whose rows are all data.</summary>
    public IReadOnlyList<Row> Header { get; init; } = [];

    /// <summary>What the rest of the file says, such as a workbook's cover sheet.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

    /// <summary>Whether the format itself lays down the columns and the decimal point, as SDMX and the cubes do.</summary>
    public bool IsFormal => Sheet.IsCube || Sheet.PackedColumns > 1
        || Columns.Any(column => column.Name.StartsWith("OBS_VALUE", StringComparison.Ordinal));

    /// <summary>Whether it is in the product's own layout, where every cell means just what it says.</summary>
    public bool IsTidy => Header.Count > 0 && TidyHeadings[..3].All(Has) && (Has("indicator") || HasOnlyTidyColumns);

    public bool HasOnlyTidyColumns =>
        Columns.All(column => TidyHeadings.Any(column.IsHeaded) || (!column.HasHeading && column.Filled == 0));

    /// <summary>Whether the header is the one that <c>read</c> prints, so that the numbers are this program's own.</summary>
    public bool IsPrinted => Sheet.Separator == ',' && TidyHeadings.All(Has);

    public IEnumerable<Column> With(Role role) => Columns.Where(column => column.Role == role);

    /// <summary>Whether two spellings are the same to a person.</summary>
    public static bool Same(string first, string second) => Phrase.Fold(first) == Phrase.Fold(second);

    /// <summary>The columns of a heading, or else the one of a number or letter. A cube's codes and labels may share a heading.</summary>
    public List<Column> Find(string name)
    {
        var named = Columns.Where(column => Same(column.Name, name)).ToList();
        named = named.Count > 0
            ? named
            : [.. Columns.Where(column => column.Headings.SelectMany(Phrase.Readings).Any(heading => Same(heading, name)))];
        return named.Count > 0
            ? named
            : [.. Columns.Where(column => $"{column.Index + 1}" == name || Same(Sheet.ColumnName(column.Index), name))];
    }

    /// <exception cref="InputException">There is no such column.</exception>
    public List<Column> Get(string option, string name) => name.Trim().Length > 0 && Find(name.Trim()) is { Count: > 0 } columns
        ? columns
        : throw new InputException(
            $"{Sheet.Place()}: {option} names the column {UserText.Quote(name)}, "
            + $"but the columns are {Question.List(Columns.Select(c => c.Name), 20)}");

    private bool Has(string heading) => Columns.Any(column => column.IsHeaded(heading));
}
