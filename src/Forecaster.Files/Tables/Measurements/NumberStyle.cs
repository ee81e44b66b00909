using Forecaster.Core;
using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Roles;

namespace Forecaster.Files.Tables.Measurements;

/// <summary>Decides for a whole table whether <c>1.234</c> is a little over one or a little over a thousand.</summary>
internal sealed class NumberStyle(Layout layout)
{
    private readonly Sheet sheet = layout.Table.Sheet;
    private readonly DecimalMark? chosen = layout.Options.DecimalMark;
    private DecimalMark? mark = layout.Options.DecimalMark;
    private string proof = "--decimal";
    private bool isSearched;
    private bool isHearsay;

    /// <summary>Null until a number has needed it.</summary>
    public string? Description => mark is { } known ? $"{(known == DecimalMark.Point ? "1,234.5" : "1.234,5")}, from {proof}" : null;

    /// <summary>NaN where the number is not in the style that the user chose.</summary>
    /// <param name="isScaled">Whether the number is in thousands or millions, and so may well have decimals.</param>
    /// <exception cref="InputException">Nothing settles it, or the table has both styles.</exception>
    public double Read(Numeral numeral, Row row, int column, string indicator, bool isScaled)
    {
        if (numeral.WithPoint == numeral.WithComma)
        {
            return row.IsNumber(column) && !isScaled && !double.IsInteger(numeral.WithPoint)
                ? Stored(numeral.WithPoint, row, column, indicator)
                : numeral.WithPoint;
        }

        if (chosen is null && numeral.Proves is { } proven)
        {
            if (mark is null)
            {
                (mark, proof) = (proven, Proof(row, column));
            }
            else if (mark != proven)
            {
                throw new InputException(
                    $"{sheet.Place(row.Line, column)}: {UserText.Quote(row.Text(column))} is not in the number style of {proof}. "
                    + "Mend it, or add --skip-unreadable with --decimal point or --decimal comma");
            }
        }

        if (mark is null && !isSearched)
        {
            Search();
        }

        // A density of 1.5 beside it is too little to make 12.345 people of twelve thousand.
        if (isHearsay && !isScaled && !double.IsInteger(numeral.With(mark!.Value)) && SeriesLabel.CountsPeople(indicator))
        {
            throw Ask(numeral, row, column, isScaled, $"since a count has no decimals, though {proof} does");
        }

        // A rate is never in the thousands.
        return mark is { } known ? numeral.With(known)
            : !SeriesLabel.IsCount(indicator) ? Math.Min(numeral.WithPoint, numeral.WithComma)
            : throw Ask(numeral, row, column, isScaled, "and no other number in the file settles it");
    }

    // Someone who types 27.749 for 27,749 people into an English spreadsheet leaves a number with decimals.
    private double Stored(double number, Row row, int column, string indicator)
    {
        if (chosen == DecimalMark.Point || layout.Table.Header.Count == 0 || sheet.Format != Workbook.Format
            || !SeriesLabel.IsCount(indicator))
        {
            return number;
        }

        var typed = Numeral.Of(row[column]);
        return chosen == DecimalMark.Comma ? Math.Round(number, 3) == number && number < 1000 ? Math.Round(1000 * number) : number
            : typed.IsAmbiguous ? throw Ask(typed, row, column, isScaled: false, "since a count has no decimals")
            : number;
    }

    private InputException Ask(Numeral numeral, Row row, int column, bool isScaled, string reason)
    {
        var readings =
            Enum.GetValues<DecimalMark>().OrderBy(one => isScaled && sheet.Separator == ',' ? (int)one : -numeral.With(one)).ToList();
        return Question.Ask(
            sheet.Place(row.Line, column),
            $"{UserText.Quote(row.Text(column))} is ambiguous, {reason}",
            readings.Select(one => Suggestion.Option("--decimal", one.ToString().ToLowerInvariant())
                .WithRemark($"reads it as {UserText.Number(numeral.With(one))}")));
    }

    private string Proof(Row row, int column) => $"{UserText.Quote(row.Text(column))} at {sheet.Position(row.Line, column)}";

    // The counts themselves are the best witness. Failing them, the rates and other series beside them will do.
    private void Search()
    {
        isSearched = true;
        if (layout.Table.IsPrinted || (layout.Table.IsFormal && sheet.Separator is ',' or '\t'))
        {
            (mark, proof) = (DecimalMark.Point, "the format");
            return;
        }

        var read = layout.Counts.Select(column => column.Column).ToHashSet();
        var columns = layout.Table.Columns.Where(column => column.Role is Role.Value or Role.StandardError).ToList();
        foreach (var row in layout.Rows.Read(_ => { }))
        {
            foreach (var column in columns)
            {
                if (ValueText.Of(row, column.Index) is { Kind: ValueKind.Number, Numeral.Proves: { } proven }
                    && (mark is null || read.Contains(column)))
                {
                    (mark, proof, isHearsay) = (proven, Proof(row, column.Index), !read.Contains(column));
                    if (!isHearsay)
                    {
                        return;
                    }
                }
            }
        }
    }
}
