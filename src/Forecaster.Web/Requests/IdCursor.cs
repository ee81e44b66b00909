using System.Globalization;
using Forecaster.Core;

namespace Forecaster.Web.Requests;

/// <summary>The cursor of a list in the order of its rows' ids. A row that is added between two pages moves no other.</summary>
internal static class IdCursor
{
    public static string? Link(HttpRequest request, long? lastId) => lastId is { } id ? PageCursor.Link(request, $"{id}") : null;

    /// <returns>Null where there is no cursor.</returns>
    /// <exception cref="InputException">No link has it.</exception>
    public static long? Read(string? cursor) => string.IsNullOrEmpty(cursor) ? null
        : long.TryParse(PageCursor.Fields(cursor, 1)[0], NumberStyles.None, CultureInfo.InvariantCulture, out var id) ? id
        : throw PageCursor.Invalid();
}
