using System.Globalization;
using Forecaster.Core;
using Parquet;
using Parquet.Schema;

namespace Forecaster.Files.Cells;

/// <summary>A Parquet file as one sheet, headed by its columns' names. One group of rows is in memory at a time.</summary>
internal static class ParquetFile
{
    // A file of a few bytes can declare billions of rows. Writers' groups have up to about a million.
    private const long MostCellsInGroup = 20_000_000, MostCells = 500_000_000;

    public static Sheet Open(FileBytes file) => new(file.Name, "Parquet", Rows(file));

    private static IEnumerable<Row> Rows(FileBytes file)
    {
        using var stream = file.Open();
        var reader = Guarded(file, () => ParquetReader.CreateAsync(stream));
        var (fields, row) = (reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToList(), new Row());
        var groups = reader.Metadata?.RowGroups ?? [];
        if (groups.Exists(group => group.NumRows < 0 || (double)group.NumRows * fields.Count > MostCellsInGroup)
            || groups.Sum(group => (double)group.NumRows * fields.Count) > MostCells
            || groups.SelectMany(group => group.Columns).Sum(column => (double?)column.MetaData?.TotalUncompressedSize) > Limits.FileBytes)
        {
            throw new InputException(
                $"{file.Name}: it is past the limit of 1 GB unpacked, or of 20 million cells in a group of rows: split it");
        }

        row.Start(1);
        fields.ForEach(field => row.Add(field.Name));
        yield return row;
        for (var (group, line) = (0, 2); group < groups.Count; group++)
        {
            var columns = fields.ConvertAll(field => Guarded(file, () => ReadAsync(reader, group, field)));
            for (var i = 0; i < groups[group].NumRows; i++)
            {
                row.Start(line++);
                columns.ForEach(column => Add(row, column.GetValue(i)));
                if (row.Filled > 0)
                {
                    yield return row;
                }
            }
        }
    }

    private static void Add(Row row, object? value) => row.Add(
        value is DateTime or DateOnly
            ? ((IFormattable)value).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
            : Convert.ToString(value, CultureInfo.InvariantCulture),
        isNumber: value is not (null or string or bool or DateTime or DateOnly));

    /// <returns>A column of a type that no count or label has is empty.</returns>
    private static async Task<Array> ReadAsync(ParquetReader reader, int index, DataField field)
    {
        using var group = reader.OpenRowGroupReader(index);
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            var texts = new string?[group.RowCount];
            await group.ReadAsync(field, texts.AsMemory());
            return texts;
        }

        return await (Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.SByte => Values<sbyte>(),
            TypeCode.Byte => Values<byte>(),
            TypeCode.Int16 => Values<short>(),
            TypeCode.UInt16 => Values<ushort>(),
            TypeCode.Int32 => Values<int>(),
            TypeCode.UInt32 => Values<uint>(),
            TypeCode.Int64 => Values<long>(),
            TypeCode.UInt64 => Values<ulong>(),
            TypeCode.Single => Values<float>(),
            TypeCode.Double => Values<double>(),
            TypeCode.Decimal => Values<decimal>(),
            TypeCode.Boolean => Values<bool>(),
            TypeCode.DateTime => Values<DateTime>(),
            _ => field.ClrType == typeof(DateOnly) ? Values<DateOnly>() : Task.FromResult<Array>(new string?[group.RowCount]),
        });

        async Task<Array> Values<T>()
            where T : struct
        {
            if (field.IsNullable)
            {
                var optional = new T?[group.RowCount];
                await group.ReadAsync(field, optional.AsMemory());
                return optional;
            }

            var required = new T[group.RowCount];
            await group.ReadAsync(field, required.AsMemory());
            return required;
        }
    }

    // The library throws exceptions of many kinds on a damaged file, and runs out of memory on a size that is nonsense.
    private static T Guarded<T>(FileBytes file, Func<Task<T>> read)
    {
        try
        {
            return read().GetAwaiter().GetResult();
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            throw new InputException($"{file.Name}: the Parquet file is damaged, locked or cut short: fetch or save it again", exception);
        }
    }
}
