using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;
using Forecaster.Files.Cells;
using Forecaster.Files.Languages;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables;

namespace Forecaster.Files.Ages;

/// <summary>A table with a row for each age group, in any file that has cells.</summary>
internal sealed class AgeFile
{
    // An empty cell of births means none only outside these ages. Within them it is a figure that is missing.
    private const int FirstFertileAge = 15;
    private const int LastFertileAge = 49;

    private readonly AgeSheet table;
    private readonly List<(AgeLabel Age, Row Row)> body;
    private readonly AgeGroup[] ages;
    private readonly DecimalMark mark;
    private readonly List<string> notes = [];

    /// <param name="sex">Whose column to read, where there is one for each.</param>
    /// <exception cref="InputException">The file is refused. The message names the place and the cause.</exception>
    public AgeFile(string path, ReadOptions options, Sex sex)
    {
        table = Choose(CellFile.Open(FileBytes.Of(path), options), options, sex);
        body = table.Body();
        ages = AgeLabel.Groups([.. body.Select(row => row.Age)]);
        mark = options.DecimalMark ?? MarkInUse();

        var columns = new AgeColumns(ages)
        {
            PersonYears = Column(AgeField.PersonYears),
            DeathRates = Column(AgeField.DeathRate),
            Deaths = Column(AgeField.Deaths),
            Women = Column(AgeField.Women),
            Births = Column(AgeField.Births),
            Fertility = Column(AgeField.Fertility),
            Maternity = Column(AgeField.Maternity),
        };
        if (body[^1].Age.IsBare && EndsOpen(columns))
        {
            columns = columns with { Ages = [.. ages[..^1], new AgeGroup(ages[^1].First, null)] };
            notes.Add($"the last age, {ages[^1].First}, is taken as {columns.Ages[^1]}");
        }

        Columns = columns;
        var unread = Enumerable.Range(0, table.Header.Width).Except(table.Columns.Values.Select(column => column.Index));
        if (unread.Select(table.Header.Text).Where(heading => heading != "").Select(UserText.Quote).ToList() is [_, ..] headings)
        {
            notes.Add($"columns passed over: {string.Join(", ", headings)}");
        }
    }

    public AgeColumns Columns { get; }

    /// <summary>What was assumed or passed over.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>Works something out from the columns, and names the file in a refusal.</summary>
    public T Read<T>(Func<AgeColumns, T> read) => Question.At(table.Sheet.Place(), () => read(Columns));

    private static AgeSheet Choose(IReadOnlyList<Sheet> sheets, ReadOptions options, Sex sex)
    {
        var chosen = options.Sheets is [var name] ? [SheetChoice.Named(sheets, name)] : sheets.Where(sheet => !sheet.IsHidden);
        var file = sheets[0].FileName;
        return chosen.Select(sheet => AgeSheet.Find(sheet, sex)).OfType<AgeSheet>().ToList() switch
        {
            [var only] => only,
            [] => throw new InputException(
                $"{file}: there is no age table: its header has age, with person_years or death_rate, and births, fertility or maternity"),
            var several => throw new InputException(
                $"{file}: {Question.List(several.Select(one => one.Sheet.Name ?? ""))} each have an age table; pick one with --sheet"),
        };
    }

    /// <summary>Whether a last age with no plus sign takes in everybody older, or the table just stops, as after childbearing.</summary>
    private static bool EndsOpen(AgeColumns columns) => (columns.Ages[^1].First, columns.PersonYears) switch
    {
        ( >= 70, _) or ( >= 60, null) => true,
        ( >= 50, [.., var before, var last]) => last > before,
        _ => false,
    };

    private DecimalMark MarkInUse()
    {
        var cells = (
            from row in body
            from column in table.NumberColumns
            select (row.Row, Column: column, Number: ValueText.Of(row.Row, column).Numeral)).ToList();
        var proofs = cells.Where(cell => cell.Number.Proves is not null).DistinctBy(cell => cell.Number.Proves).ToList();
        return (proofs, cells.Find(cell => cell.Number.IsAmbiguous)) switch
        {
            ([var proof], _) => proof.Number.Proves.GetValueOrDefault(),
            ([var one, var other], _) => throw Refusal(
                other.Row, other.Column, $"has another decimal mark than {table.Sheet.Position(one.Row.Line, one.Column)}"),
            (_, { Row: { } row, Column: var column }) =>
                throw Refusal(row, column, "can be read two ways; give --decimal point or --decimal comma"),
            _ => DecimalMark.Point,
        };
    }

    /// <returns>Null where the table has no such column, or nothing in it.</returns>
    private double[]? Column(AgeField field) =>
        table.Columns.TryGetValue(field, out var column) && body.Exists(row => !IsBlank(row.Row, column.Index))
            ? [.. body.Select((row, i) => Number(field, ages[i], row.Row, column.Index) * column.Scale)]
            : null;

    private double Number(AgeField field, AgeGroup age, Row row, int column)
    {
        if (!IsBlank(row, column))
        {
            return (ValueText.Of(row, column) is { Kind: ValueKind.Number } value ? value.Numeral.With(mark) : double.NaN) switch
            {
                double.NaN => throw Refusal(row, column, "is not a number"),
                < 0 => throw Refusal(row, column, "cannot be negative"),
                > Limits.Value => throw Refusal(row, column, "is past the limit of 10^12"),
                var number => number,
            };
        }

        return field switch
        {
            AgeField.Women => double.NaN,
            AgeField.Births or AgeField.Fertility or AgeField.Maternity when age.Last < FirstFertileAge || age.First > LastFertileAge => 0,
            _ => throw new InputException($"{table.Sheet.Place(row.Line, column)}: {Heading(column)} is missing at age {age}"),
        };
    }

    private static bool IsBlank(Row row, int column) => ValueText.Of(row, column).Kind is ValueKind.Empty or ValueKind.Missing;

    private string Heading(int column) => UserText.Printable(table.Header.Text(column));

    private InputException Refusal(Row row, int column, string cause) =>
        new($"{table.Sheet.Place(row.Line, column)}: {Heading(column)} {UserText.Quote(row.Text(column))} {cause}");
}
