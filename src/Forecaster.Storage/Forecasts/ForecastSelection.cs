using Forecaster.Contracts;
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

    /// <summary>The regions that are named, then the children, by region and indicator. Each page is read as it is needed.</summary>
    public IEnumerable<ForecastPublished> Read(Database database) => Pages(database).SelectMany(page => page.Forecasts).Where(IsWanted);

    /// <inheritdoc cref="Read"/>
    public IEnumerable<PublishedDistribution> ReadDistributions(Database database) =>
        Pages(database).SelectMany(page => page.Distributions).Where(one => IsWanted(one.Forecast));

    private bool IsWanted(ForecastPublished forecast) => Indicators is [] || Indicators.Contains(forecast.Indicator);

    private IEnumerable<ForecastPage> Pages(Database database)
    {
        var query = Query with { Indicator = Indicators is [var only] ? only : null };
        var named = RegionKeys.Distinct().Order(StringComparer.Ordinal).Select(key => query with { RegionKey = key, ParentKey = null });
        var rest = query with { Includes = key => !RegionKeys.Contains(key) && Query.Includes(key) };
        return (RegionKeys is [] || Query.ParentKey is not null ? named.Append(rest) : named).SelectMany(database.Pages);
    }
}
