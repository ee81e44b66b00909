using System.Globalization;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Storage.Regions;

namespace Forecaster.Web.Requests;

/// <summary>The cursor of the list of holds. It names a cell, so it stays good when that hold, or any before it, has ended.</summary>
internal static class HoldCursor
{
    public static string? Link(HttpRequest request, HoldPosition? last) => last is var (regionKey, cell)
        ? PageCursor.Link(request, $"{cell.Year}", cell.Indicator, cell.Sex?.ToWord() ?? "", cell.Age?.ToString() ?? "", regionKey)
        : null;

    /// <returns>Null where there is no cursor.</returns>
    /// <exception cref="InputException">No link has it.</exception>
    public static HoldPosition? Read(string? cursor) => string.IsNullOrEmpty(cursor) ? null
        : PageCursor.Fields(cursor, 5) is [var year, var indicator, var sex, var age, var regionKey]
            && Indicators.Fault(indicator) is null
            && RegionKey.Fault(regionKey) is null
            ? new HoldPosition(regionKey, new Count(indicator, ReadYear(year), 0) { Sex = ReadSex(sex), Age = ReadAge(age) })
            : throw PageCursor.Invalid();

    private static short ReadYear(string field) =>
        short.TryParse(field, NumberStyles.None, CultureInfo.InvariantCulture, out var year) ? year : throw PageCursor.Invalid();

    private static Sex? ReadSex(string field) => field == "" ? null
        : Enum.GetValues<Sex>().Any(sex => sex.ToWord() == field) ? EnumNames.ToSex(field)
        : throw PageCursor.Invalid();

    private static AgeGroup? ReadAge(string field) =>
        field == "" ? null : AgeGroup.TryParse(field, out var age) ? age : throw PageCursor.Invalid();
}
