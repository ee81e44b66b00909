using Forecaster.Files.Cells;

namespace Forecaster.Files.Tables.Bounds;

/// <summary>Eurostat's TSV packs a row's labels into its first cell, under a heading such as <c>sex,age,geo\time</c>.</summary>
internal static class EurostatKeys
{
    /// <summary>Gives each of those labels a column. Any other sheet is left as it is.</summary>
    public static Sheet Spread(Sheet sheet)
    {
        var heading = sheet.Rows.Select(row => row.Text(0)).FirstOrDefault() ?? "";
        if (heading.Split('\\') is not [{ Length: > 0 } keys, { Length: > 0 }] || heading.Contains(' ') || !keys.Contains(','))
        {
            return sheet;
        }

        var count = keys.Split(',').Length;
        return sheet with { Format = $"{sheet.Format}, Eurostat TSV", Rows = Rows(sheet.Rows, count), PackedColumns = count };
    }

    private static IEnumerable<Row> Rows(IEnumerable<Row> packed, int count)
    {
        var (spread, isHeader) = (new Row(), true);
        foreach (var row in packed)
        {
            spread.Start(row.Line);
            var keys = isHeader ? row[0][..row[0].IndexOf('\\')] : row[0];
            for (var i = 1; i <= count; i++)
            {
                var end = i < count && keys.IndexOf(',') is >= 0 and var comma ? comma : keys.Length;
                spread.Add(keys[..end]);
                keys = keys[Math.Min(end + 1, keys.Length)..];
            }

            spread.Add(row, 1, row.Count);
            isHeader = false;
            yield return spread;
        }
    }
}
