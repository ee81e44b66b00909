using Forecaster.Contracts;
using Forecaster.Files.Cells;
using Forecaster.Files.Languages;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Tables.Bounds;

/// <summary>A table that is printed once for each sex or year, each time under its own title and the same header.</summary>
internal static class Blocks
{
    // Such tables are made to be read, and so are short.
    private const int MostRows = 20_000;

    /// <returns>A table for each block, or the table itself unless its titles tell all the blocks apart.</returns>
    public static List<Table> Of(Table table)
    {
        if (table is not { Header: [.., var header], Titles: [_, ..], IsFormal: false } || table.IsTidy)
        {
            return [table];
        }

        var rows = table.Sheet.Rows.Take(MostRows + 1).Select(row => row.Copy()).ToList();
        var headers = rows.Index().Where(one => one.Item.Texts().SequenceEqual(header.Texts())).Select(one => one.Index).ToList();
        if (rows.Count > MostRows || headers.Count < 2)
        {
            return [table];
        }

        List<int> starts =
            [0, .. headers.Skip(1).Select((at, i) => StartOf(rows, at - table.Header.Count + 1, headers[i], header)), rows.Count];

        // The notes below the last block are about them all.
        var footer = rows[(rows.FindLastIndex(row => HasCounts(row, header)) + 1)..];
        var blocks = starts.Zip(starts.Skip(1), (from, to) => TableFinder.Find(table.Sheet with { Rows = rows[from..to].Union(footer) }))
            .ToList();
        if (blocks.Contains(null) || !AreToldApart(blocks.ConvertAll(block => SubjectOf(block!.Titles))))
        {
            return [table];
        }

        // The title that says what is counted, or in what unit, may stand only over the first.
        var shared = table.Titles.Where(title => SubjectOf([title]).Sex is null).ToList();
        return blocks.ConvertAll(block => block! with
        {
            Titles =
                [.. block.Titles.Union(shared.Where(title => SubjectOf([title]).Year is null || SubjectOf(block.Titles).Year is null))],
        });
    }

    /// <summary>Goes up from a header to the end of the block before: its last row of counts, or a note below that.</summary>
    private static int StartOf(List<Row> rows, int top, int previousHeader, Row header)
    {
        while (top - 1 > previousHeader && !RowKinds.IsNote(rows[top - 1]) && !HasCounts(rows[top - 1], header))
        {
            top--;
        }

        return top;
    }

    // "Year, 2020" above a header is a title.
    private static bool HasCounts(Row row, Row header) =>
        row.Width >= header.Width && ValueText.Of(row, row.Width - 1).IsData && !(row.Filled == 2 && Headings.YearRank(row.Text(0)) > 0);

    private static (Sex? Sex, int? Year) SubjectOf(IEnumerable<string> titles)
    {
        var subjects = titles.Where(title => !Wordings.Provenance().IsMatch(title)).ToList();
        return (
            subjects.Select(title => SexText.Split(title.Split(':')[^1].Trim()).Sex).LastOrDefault(sex => sex is not null),
            subjects.Select(title => YearText.OfHeading(title)?.Year).LastOrDefault(year => year is not null));
    }

    // A block that names no sex is everybody only beside both sexes, or where no block names one.
    private static bool AreToldApart(List<(Sex? Sex, int? Year)> subjects) =>
        subjects.Distinct().Count() == subjects.Count && subjects.Select(one => one.Sex).OfType<Sex>().Distinct().Count() != 1;
}
