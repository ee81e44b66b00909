using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Forecasts;

/// <summary>The forecasts of an export: those of some regions and of a parent's children, or with neither, of all.</summary>
/// <param name="Indicators">Empty for every indicator.</param>
internal sealed record ForecastSelection(IReadOnlyList<string> RegionKeys, IReadOnlyList<string> Indicators, ForecastQuery Query)
{
    private const string KnownSql = "SELECT COUNT(*) FROM regions WHERE region_key = @key";

    /// <summary>The first key that it names and the store lacks, which is most likely misspelt.</summary>
    public async Task<string?> UnknownAsync(Session session)
    {
        foreach (var key in RegionKeys.Append(Query.ParentKey).OfType<string>())
        {
            if (await session.FirstAsync<long>(KnownSql, new { key }) == 0)
            {
                return key;
            }
        }

        return null;
    }

    /// <summary>Whether a region is among those that it asks for, and that its reader may see.</summary>
    public bool Takes(string key, string? parentKey) =>
        Query.Includes(key) && (RegionKeys.Contains(key) || (Query.ParentKey is null ? RegionKeys is [] : parentKey == Query.ParentKey));

    /// <summary>The regions that are named, then the children, by region and indicator. Each page is read as it is needed.</summary>
    public IEnumerable<ForecastPublished> Read(Database database) => Pages(database).SelectMany(page => page.Forecasts);

    /// <inheritdoc cref="Read"/>
    public IEnumerable<PublishedDistribution> ReadDistributions(Database database) =>
        Pages(database).SelectMany(page => page.Distributions);

    /// <summary>One page of the named regions' forecasts, or with none named of all. A parent narrows that to its children.</summary>
    /// <returns>The forecasts, and where the next page starts if there may be one.</returns>
    public async Task<(List<ForecastPublished> Forecasts, (string RegionKey, string Indicator)? Next)> PageAsync(Session session)
    {
        var (forecasts, query) = (new List<ForecastPublished>(), OfIndicators);
        List<string?> keys = RegionKeys is []
            ? [null]
            : [.. RegionKeys.Distinct().Where(key => string.CompareOrdinal(key, query.After.RegionKey) >= 0).Order(StringComparer.Ordinal)];
        foreach (var key in keys)
        {
            if (forecasts.Count == query.Limit)
            {
                return (forecasts, (RegionKey.Of(forecasts[^1].Region), forecasts[^1].Indicator));
            }

            var page = await session.ForecastsAsync(query with { RegionKey = key, Limit = query.Limit - forecasts.Count });
            forecasts.AddRange(page.Forecasts);
            if (page.Next is { } next)
            {
                return (forecasts, next.After);
            }
        }

        return (forecasts, null);
    }

    private ForecastQuery OfIndicators =>
        Query with { Indicator = Indicators is [var only] ? only : null, Indicators = Indicators is [] ? null : Indicators };

    private IEnumerable<ForecastPage> Pages(Database database)
    {
        var query = OfIndicators;
        var named = RegionKeys.Distinct().Order(StringComparer.Ordinal).Select(key => query with { RegionKey = key, ParentKey = null });
        var rest = query with { Includes = key => !RegionKeys.Contains(key) && Query.Includes(key) };
        return (RegionKeys is [] || Query.ParentKey is not null ? named.Append(rest) : named).SelectMany(database.Pages);
    }
}
