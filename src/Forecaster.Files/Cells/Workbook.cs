using System.Globalization;
using System.Text.RegularExpressions;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Forecaster.Core;

namespace Forecaster.Files.Cells;

/// <summary>The sheets of an .xlsx, .xlsb or .xls file.</summary>
internal static partial class Workbook
{
    public const string Format = "workbook";

    // Opening a workbook is slow, so its sheets are kept in memory up to this many cells, and only larger ones are read again.
    private const int KeptCells = 4_000_000;

    // Formatting can make a sheet declare 16,000 columns. Below its first rows, only those near the ones in use are looked at.
    private const int FullyReadRows = 200;
    private const int SpareColumns = 64;

    /// <exception cref="InputException">The workbook is damaged or locked.</exception>
    public static List<Sheet> Open(FileBytes file)
    {
        using var stream = file.Open();
        using var reader = Reader(file, stream);
        var (sheets, room) = (new List<Sheet>(), KeptCells);
        for (var more = reader.ResultsCount > 0; more; more = Guarded(file, reader.NextResult))
        {
            var (kept, showsScaled) = (new List<Row>(), false);
            foreach (var row in Rows(file, reader).TakeWhile((row, i) => (room -= row.Count + 8) > 0 || i < FullyReadRows))
            {
                kept.Add(row.Copy());
                showsScaled = showsScaled || (kept.Count <= FullyReadRows && Guarded(file, () => ShowsScaled(reader, row)));
            }

            sheets.Add(new Sheet(file.Name, Format, room > 0 ? kept : Reread(file, sheets.Count))
            {
                Name = reader.Name ?? "",
                IsHidden = reader.VisibleState is "hidden" or "veryhidden",
                Merges = MergesOf(reader),
                ShowsScaled = showsScaled,
            });
        }

        return sheets;
    }

    private static Merges MergesOf(IExcelDataReader reader)
    {
        var merges = new Merges();
        Array.ForEach(reader.MergeCells ?? [], range => merges.Add(range.FromColumn, range.FromRow + 1, range.ToRow + 1));
        return merges;
    }

    private static bool ShowsScaled(IExcelDataReader reader, Row row) => Enumerable.Range(0, row.Width).Any(column =>
        row.IsNumber(column) && ScalingFormat().IsMatch(reader.GetNumberFormatString(column, CultureInfo.InvariantCulture) ?? ""));

    // A comma with no digit after it divides by a thousand, as in #,##0, and 0.0,,
    [GeneratedRegex("[0#],+(?![0#?,])")]
    private static partial Regex ScalingFormat();

    private static IExcelDataReader Reader(FileBytes file, Stream stream)
    {
        // Asking for the code page registers it, which the configuration's constructor needs.
        var western = TextEncodings.Western;
        return Guarded(file, () => ExcelReaderFactory.CreateReader(new BufferedStream(stream), new() { FallbackEncoding = western }));
    }

    private static IEnumerable<Row> Reread(FileBytes file, int index)
    {
        using var stream = file.Open();
        using var reader = Reader(file, stream);
        for (var i = 0; i < index; i++)
        {
            Guarded(file, reader.NextResult);
        }

        foreach (var row in Rows(file, reader))
        {
            yield return row;
        }
    }

    private static IEnumerable<Row> Rows(FileBytes file, IExcelDataReader reader)
    {
        var (row, merges, line, widest, filledRows) = (new Row(), MergesOf(reader), 0, 0, 0);
        var next = () =>
        {
            if (!reader.Read())
            {
                return false;
            }

            row.Start(++line);
            var isNearTop = line <= FullyReadRows || (filledRows is > 0 and < 20 && line <= 10 * FullyReadRows);
            for (var column = 0; column < reader.FieldCount && (isNearTop || column < Math.Max(widest, row.Width) + SpareColumns); column++)
            {
                merges.Put(row, column, Cell(reader, column));
            }

            return true;
        };
        while (Guarded(file, next))
        {
            if (row.Filled > 0)
            {
                (widest, filledRows) = (Math.Max(widest, row.Width), filledRows + 1);
                yield return row;
            }
        }
    }

    private static (string Text, bool IsNumber) Cell(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => (reader.GetCellError(column) is { } error ? error == CellError.NA ? "#N/A" : $"#{error}!" : "", false),
        string text => (text, false),
        DateTime date => (date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture), false),
        double number => (Number(number, reader.GetNumberFormatString(column, CultureInfo.InvariantCulture)), true),
        int number => (Number(number, reader.GetNumberFormatString(column, CultureInfo.InvariantCulture)), true),
        var other => (Convert.ToString(other, CultureInfo.InvariantCulture) ?? "", false),
    };

    // A format of zeros shows a code with its leading zeros, which count. A spreadsheet's numbers have fifteen figures.
    private static string Number(double number, string? format) => number.ToString(
        format is { Length: > 1 and < 16 } && !format.AsSpan().ContainsAnyExcept('0') && double.IsInteger(number) ? format : "G15",
        CultureInfo.InvariantCulture);

    // The library meets damage with whatever exception it happens to run into.
    private static T Guarded<T>(FileBytes file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is not (InputException or OutOfMemoryException))
        {
            var cause = exception is InvalidPasswordException ? "is locked with a password" : "is damaged, or is no Excel workbook";
            throw new InputException($"{file.Name}: the workbook {cause}: save the table again as .xlsx or CSV", exception);
        }
    }
}
