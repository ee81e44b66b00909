using Forecaster.Contracts;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Forecasts;

/// <summary>The forecasts of an export: those that meet every condition that is given.</summary>
/// <param name="RegionKeys">Empty for every region.</param>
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

    /// <summary>By region and indicator, each page read as it is needed.</summary>
    public IEnumerable<ForecastPublished> Read(Database database) => RegionKeys.Distinct().Order(StringComparer.Ordinal).DefaultIfEmpty()
        .SelectMany(key => database.Forecasts(Query with { RegionKey = key, Indicator = Indicators is [var only] ? only : null }))
        .Where(forecast => Indicators is [] || Indicators.Contains(forecast.Indicator));
}
