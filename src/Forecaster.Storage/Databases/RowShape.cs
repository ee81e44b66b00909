using System.Linq.Expressions;
using System.Text.Json;

namespace Forecaster.Storage.Databases;

/// <summary>
/// The columns of a row class, which are its properties in snake_case. A statement reads many rows of <c>CountRow</c> as the table
/// <c>@count_rows</c>. On SQL Server that becomes a list of values; on SQLite the statement is run once for each row.
/// </summary>
internal static class RowShape<TRow>
{
    public static string Name { get; } = $"{SnakeCase(typeof(TRow).Name)}s";

    public static IReadOnlyList<RowColumn<TRow>> Columns { get; } =
    [
        .. typeof(TRow).GetProperties().OrderBy(property => property.MetadataToken).Select(property =>
        {
            var row = Expression.Parameter(typeof(TRow));
            var read = Expression.Lambda<Func<TRow, object?>>(Expression.Convert(Expression.Property(row, property), typeof(object)), row);
            var type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
            return new RowColumn<TRow>(SnakeCase(property.Name), type, read.Compile())
            {
                Repeats = property.IsDefined(typeof(RepeatsAttribute), inherit: false),
                IsLongText = property.IsDefined(typeof(LongTextAttribute), inherit: false),
            };
        }),
    ];

    private static string SnakeCase(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);
}

internal sealed record RowColumn<TRow>(string Name, Type Type, Func<TRow, object?> Read)
{
    public bool Repeats { get; init; }

    public bool IsLongText { get; init; }
}

/// <summary>The column mostly has one value in many rows, which SQL Server is then sent only once.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class RepeatsAttribute : Attribute;

/// <summary>The column may have more than 1,000 characters.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class LongTextAttribute : Attribute;
