using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Web.Security;

namespace Forecaster.Web.Requests;

/// <summary>Checks the values that several routes take.</summary>
internal static class QueryValues
{
    private const int LargestPage = 1000;

    /// <summary>The indicator that a request names, or null if it names none.</summary>
    /// <exception cref="InputException">It is not an indicator.</exception>
    public static string? Slug(string? indicator) => string.IsNullOrEmpty(indicator) ? null : Indicators.Parse(indicator);

    /// <exception cref="InputException">The limit is out of range.</exception>
    public static int PageSize(int limit) =>
        limit is >= 1 and <= LargestPage ? limit : throw new InputException($"limit must be from 1 to {LargestPage}");

    /// <summary>The key of a region that a request names.</summary>
    /// <exception cref="InputException">It is not a region.</exception>
    /// <exception cref="BadHttpRequestException">The caller's key is for other regions.</exception>
    public static string KeyFor(HttpContext context, string? region)
    {
        var key = RegionKey.Parse(region);
        return Access.CallerOf(context).MaySee(key)
            ? key
            : throw new BadHttpRequestException($"This key may not read region {UserText.Quote(region!)}.", StatusCodes.Status403Forbidden);
    }

    /// <summary>The region's key and the indicator, which is the population unless another is named.</summary>
    public static (string Key, string Indicator) Series(HttpContext context, string region, string? indicator) =>
        (KeyFor(context, region), Slug(indicator) ?? Indicators.Population);

    public static BadHttpRequestException NoRegion(string region) =>
        new($"There is no region {UserText.Quote(region)}.", StatusCodes.Status404NotFound);
}
