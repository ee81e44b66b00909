using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;
using Forecaster.Files.Submissions;
using Forecaster.Storage.Forecasts;
using Forecaster.Web.Security;

namespace Forecaster.Web.Requests;

/// <summary>Checks the values that several routes take.</summary>
internal static class QueryValues
{
    public const int LargestPage = 1000;

    private const int LastOffset = 1_000_000;

    /// <summary>The indicator that a request names, or null if it names none.</summary>
    /// <exception cref="InputException">It is not an indicator.</exception>
    public static string? Slug(string? indicator) => string.IsNullOrEmpty(indicator) ? null : Indicators.Parse(indicator);

    /// <exception cref="InputException">The limit is out of range.</exception>
    public static int PageSize(int limit) =>
        limit is >= 1 and <= LargestPage ? limit : throw new InputException($"limit must be from 1 to {LargestPage}");

    /// <exception cref="InputException">It is out of range.</exception>
    public static int Offset(int offset) =>
        offset is >= 0 and <= LastOffset ? offset : throw new InputException($"offset must be from 0 to {LastOffset}");

    /// <summary>
    /// Refuses several regions or indicators where a route takes one. They would be joined by a comma, and match nothing.
    /// </summary>
    public static EndpointFilterDelegate RefuseRepeats(EndpointFilterFactoryContext route, EndpointFilterDelegate next)
    {
        var single = route.MethodInfo.GetParameters()
            .Where(one => one.Name is "region" or "parent" or "indicator" && one.ParameterType == typeof(string))
            .Select(one => one.Name!).ToList();
        return call => single.Find(name => call.HttpContext.Request.Query[name].Count > 1) is { } repeated
            ? throw new InputException($"this route takes only one {repeated}")
            : next(call);
    }

    /// <summary>The request's own address, from another row on.</summary>
    public static string LinkFrom(HttpRequest request, int offset) => request.Path
        + QueryString.Create(request.Query.Where(pair => pair.Key != nameof(offset))).Add(nameof(offset), $"{offset}");

    /// <summary>One of a few words, or null if the request has none.</summary>
    /// <exception cref="InputException">It is another.</exception>
    public static T? Word<T>(string parameter, string? word)
        where T : struct, Enum => string.IsNullOrEmpty(word) ? null
        : word.All(char.IsAsciiLetter) && Enum.TryParse<T>(word, ignoreCase: true, out var value) ? value
        : throw new InputException($"{parameter} must be one of {string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant()}");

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

    /// <summary>The key of a parent, or null if none is named. It need not be the caller's, as its children may be.</summary>
    /// <exception cref="InputException">It is not a region.</exception>
    public static string? ParentKey(string? parent) => string.IsNullOrEmpty(parent) ? null
        : RegionKey.Fault(parent, nameof(parent)) is { } fault ? throw new InputException(fault)
        : RegionKey.Of(parent);

    /// <summary>The caller's forecasts, perhaps of one parent's children and of an earlier time.</summary>
    public static ForecastQuery Forecasts(HttpContext context, string? parent = null, string? asOf = null) => new()
    {
        ParentKey = ParentKey(parent),
        AsOf = string.IsNullOrEmpty(asOf) ? null : Instant.From(SubmissionParser.ParseTime(nameof(asOf), asOf)),
        Includes = Access.CallerOf(context).MaySee,
        Audience = Access.CallerOf(context).Audience,
    };

    /// <summary>The same, of any number of regions and indicators.</summary>
    public static ForecastSelection Selection(HttpContext context, string[] regions, string? parent, string[] indicators, string? asOf) =>
        new(KeysFor(context, regions), [.. indicators.Select(Slug).OfType<string>()], Forecasts(context, parent, asOf));

    /// <summary>The keys of the regions that a request names, however many.</summary>
    public static List<string> KeysFor(HttpContext context, string[] regions) =>
        [.. regions.Where(one => !string.IsNullOrEmpty(one)).Select(one => KeyFor(context, one))];

    /// <summary>Bands of ages, or null if none are named.</summary>
    /// <remarks>A plus that was not escaped has become a space.</remarks>
    public static IReadOnlyList<AgeGroup>? Bands(string? ages) =>
        string.IsNullOrEmpty(ages) ? null : AgeBands.Parse($"{ages},".Replace(" ,", "+,")[..^1]);

    public static BadHttpRequestException NoRegion(string region) =>
        new($"There is no region {UserText.Quote(region)}.", StatusCodes.Status404NotFound);
}
