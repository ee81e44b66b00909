using Forecaster.Core;
using Forecaster.Files.Cells;
using Forecaster.Files.Languages;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;
using Forecaster.Files.Tables.Measurements;

namespace Forecaster.Files.Tables;

/// <summary>Finds the sheet that has the table, among covers and notes.</summary>
internal static class SheetChoice
{
    private const int CoverRows = 100;

    /// <exception cref="InputException">There is none, or more than one and the user has not chosen.</exception>
    public static TableCounts Read(IReadOnlyList<Sheet> sheets, ReadOptions options)
    {
        var chosen = options.Sheets.Count > 0 && sheets is not [{ Name: null }]
            ? options.Sheets.Select(name => Named(sheets, name)).Distinct().ToList()
            : null;
        var found = (chosen ?? sheets.Where(sheet => !sheet.IsHidden))
            .Select(sheet => (Sheet: sheet, Table: TableFinder.Find(HeaderRewriting.Apply(Prepared(sheet, options))))).ToList();
        var tables = found.Select(one => one.Table).OfType<Table>().ToList();
        if (tables.Count == 0 || (chosen is not null && tables.Count < chosen.Count))
        {
            throw NoTable(found.Find(one => one.Table is null).Sheet ?? sheets[0]);
        }

        tables = chosen is null && !tables.TrueForAll(IsContents) ? tables.FindAll(table => !IsContents(table)) : tables;
        if (chosen is null && tables.Count > 1 && !AreYearsOfOneTable(tables))
        {
            tables = tables.FindAll(HasYears) is [var only] ? [only] : throw Question.Ask(
                sheets[0].FileName,
                "several sheets have tables. --sheet can be given more than once",
                tables.OrderByDescending(HasYears).Select(table => Suggestion.Option("--sheet", table.Sheet.Name!)));
        }

        var covers = found.Where(one => one.Table is null)
            .SelectMany(one => one.Sheet.Rows.Take(CoverRows).Select(row => string.Join(' ', row.Texts()))).ToList();
        var others = sheets.Select(sheet => sheet.Name).Except(tables.Select(table => table.Sheet.Name)).OfType<string>();
        return new TableCounts(tables.SelectMany(Blocks.Of).Select(table => table with { Remarks = covers }), options, [.. others]);
    }

    private static bool IsContents(Table table) => Words.Contents.Contains(Phrase.Compact(table.Sheet.Name ?? ""));

    private static bool AreYearsOfOneTable(List<Table> tables)
    {
        var years = tables.ConvertAll(table => YearText.OfHeading(table.Sheet.Name));
        return years.TrueForAll(year => year is not null) && years.DistinctBy(year => year!.Value.Rest).Count() == 1
            && tables.DistinctBy(Headings).Count() == 1;

        static string Headings(Table table) => string.Concat(table.Columns.SelectMany(column => column.Name).Where(char.IsLetter));
    }

    private static bool HasYears(Table table) => YearText.OfHeading(table.Sheet.Name) is not null || table.Columns.Any(column =>
        (column.HoldsYears && column.Headings.Any(heading => Headings.YearRank(heading) > 0))
        || (!column.HoldsText && column.Headings.Any(heading => YearText.OfHeading(heading) is not null)));

    public static Sheet Named(IReadOnlyList<Sheet> sheets, string name) =>
        sheets.FirstOrDefault(sheet => Table.Same(sheet.Name ?? "", name))
        ?? (int.TryParse(name, out var number) ? sheets.ElementAtOrDefault(number - 1) : null)
        ?? throw new InputException(
            $"{sheets[0].FileName}: there is no sheet {UserText.Quote(name)}, "
            + $"only {Question.List(sheets.Select(sheet => sheet.Name ?? ""), 20)}");

    private static InputException NoTable(Sheet sheet) =>
        new(sheet.Rows.Select(row => string.Join(" | ", row.Texts())).FirstOrDefault() is { } start
        ? $"{sheet.Place()}: no table was found, which takes a row of headings with rows of numbers below it. "
            + $"Read as {sheet.Format}, it starts with {UserText.Quote(start)}"
        : $"{sheet.Place()}: it is empty");

    private static Sheet Prepared(Sheet sheet, ReadOptions options) => EurostatKeys.Spread(options.Rows.Count == 0 ? sheet : sheet with
    {
        Rows = sheet.Rows.Where(row => options.Rows.Any(range => row.Line >= range.First && row.Line <= range.Last)),
    });
}
