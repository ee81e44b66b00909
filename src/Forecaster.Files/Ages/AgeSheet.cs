using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Files.Cells;
using Forecaster.Files.Languages;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Ages;

/// <summary>Where an age table is in a sheet: under any titles, and without its total and footnotes.</summary>
internal sealed class AgeSheet
{
    private const int MostRowsAboveHeader = 100;

    private readonly Dictionary<AgeField, (int Index, double Scale)> columns = [];

    private AgeSheet(Sheet sheet, Row header, Sex sex)
    {
        (Sheet, Header) = (sheet, header);
        for (var i = 0; i < header.Width; i++)
        {
            if (AgeHeading.Of(header.Text(i), sex) is { } heading && !columns.TryAdd(heading.Field, (i, heading.Scale)))
            {
                var (first, second) = (UserText.Quote(header.Text(columns[heading.Field].Index)), UserText.Quote(header.Text(i)));
                throw new InputException($"{sheet.Place(header.Line)}: the columns {first} and {second} give the same thing; keep one");
            }
        }
    }

    public Sheet Sheet { get; }

    public Row Header { get; }

    public IReadOnlyDictionary<AgeField, (int Index, double Scale)> Columns => columns;

    /// <summary>The indexes of the columns of numbers.</summary>
    public IEnumerable<int> NumberColumns => columns.Where(column => column.Key != AgeField.Age).Select(column => column.Value.Index);

    /// <summary>Null where no row near the top names the age and something else that is read.</summary>
    public static AgeSheet? Find(Sheet sheet, Sex sex)
    {
        foreach (var row in sheet.Rows.Take(MostRowsAboveHeader))
        {
            var fields = row.Texts().Select(text => AgeHeading.Of(text, sex)?.Field).OfType<AgeField>().ToHashSet();
            if (fields.Contains(AgeField.Age) && fields.Count > 1)
            {
                return new AgeSheet(sheet, row.Copy(), sex);
            }
        }

        return null;
    }

    /// <summary>The rows of the age groups, youngest first.</summary>
    /// <exception cref="InputException">A row with numbers has no age, an age comes twice, or there are no rows.</exception>
    public List<(AgeLabel Age, Row Row)> Body()
    {
        var body = new List<(AgeLabel Age, Row Row)>();
        var ageColumn = columns[AgeField.Age].Index;
        foreach (var row in Sheet.Rows.Where(row => row.Line > Header.Line))
        {
            var text = row.Text(ageColumn);
            if (AgeLabel.Of(text) is not { } age)
            {
                if (!row.Texts().Any(cell => Phrase.Words(cell) is [var first, ..] && Words.Totals.Contains(first))
                    && NumberColumns.Any(column => Numeral.Of(row, column).IsNumber))
                {
                    throw new InputException(
                        $"{Sheet.Place(row.Line, ageColumn)}: age {UserText.Quote(text)} must look like 37, 15-19 or 85+");
                }

                continue;
            }

            if (body.Find(earlier => earlier.Age == age).Row is { } twin)
            {
                throw new InputException(
                    $"{Sheet.Place(row.Line)}: age {age.Group} is given twice, first on {Sheet.Position(twin.Line)}; "
                    + "a file holds one table, for one place and time");
            }

            // As when a decimal comma has split a number in two, which would move every number after it.
            if (Enumerable.Range(Header.Width, Math.Max(row.Width - Header.Width, 0)).Any(column => Numeral.Of(row, column).IsNumber))
            {
                throw new InputException($"{Sheet.Place(row.Line)}: the row has {row.Width} cells, and the header only {Header.Width}");
            }

            body.Add((age, row.Copy()));
        }

        return body.Count > 0
            ? [.. body.OrderBy(row => row.Age.Group.First)]
            : throw new InputException($"{Sheet.Place()}: there are no age groups under the header");
    }
}
