using System.Text.Json;
using Forecaster.Core;
using Forecaster.Files.Output;
using Forecaster.Files.Submissions;

namespace Forecaster.Web.Requests;

/// <summary>A table as the page shows it.</summary>
/// <param name="Rows">Each has a number, text or null for each column.</param>
/// <param name="Notes">Where its figures are from, and what its marks mean.</param>
/// <param name="Years">The columns, from 0, whose digits are not grouped.</param>
internal sealed record ShownTable(string Title, string[] Columns, JsonElement[][] Rows, string[]? Notes = null, int[]? Years = null)
{
    private const int MostColumns = 1000;

    /// <exception cref="InputException">It is no table.</exception>
    public (string Name, Rows Rows)[] Sheets()
    {
        if (Title is null || Columns is not { Length: > 0 and <= MostColumns } || Rows?.All(row => row?.Length == Columns.Length) != true)
        {
            throw new InputException($"a table needs a title, 1 to {MostColumns} columns, and a cell for each of them in every row");
        }

        // A sheet's name may not have every character, so the title stands in a cell.
        return
        [
            ("Table", new Rows(Array.ConvertAll(Columns, heading => heading ?? ""), [.. Rows.Select(row => row.Select(CellOf).ToArray())])),
            ("About", new Rows(["about"], (Notes ?? []).Prepend(Title).Select(note => new object?[] { note }))),
        ];
    }

    private object? CellOf(JsonElement cell, int column) => cell.ValueKind switch
    {
        JsonValueKind.Null => null,
        JsonValueKind.Number when Years?.Contains(column) == true && cell.TryGetInt32(out var year) => year,
        JsonValueKind.Number => cell.GetDouble(),
        _ => JsonFields.Decode(cell.ToString),
    };
}
