using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Pipeline;

/// <summary>
/// Finds the regions that were left out of the declaration of a merger. Their counts stop in its year, and the successors have about that
/// many more people than the declared predecessors would have had.
/// </summary>
internal static class UndeclaredPredecessors
{
    public static List<RegionForecasts> Of(Handover handover, IReadOnlyDictionary<string, RegionForecasts> siblings)
    {
        var (lastYear, predecessors, _) = handover.Change;
        var old = predecessors.Select(People).ToList();
        if (!old.TrueForAll(one => one?.Origin == lastYear))
        {
            return [];
        }

        var excess = handover.Gain - old.Sum(one => one!.Forecast.Years[0].Value);
        if (!(excess > old.Sum(one => one!.Forecast.Years[0].Distribution.Deviation)))
        {
            return [];
        }

        var stopped = siblings.Values.OrderBy(one => one.Region.Key, StringComparer.Ordinal)
            .Where(one => one.Region.Details.EndedIn is null && People(one.Region.Key)?.Origin == lastYear).ToList();
        var best = stopped.Select(one => new List<RegionForecasts> { one }).Append(stopped).MinBy(some => Math.Abs(Size(some) - excess))!;
        return Math.Abs(Size(best) - excess) < Size(best) / 2 ? best : [];

        SeriesForecast? People(string key) => siblings.GetValueOrDefault(key)?.Find(Indicators.Population);

        double Size(List<RegionForecasts> regions) => regions.Sum(one => People(one.Region.Key)!.Forecast.Years[0].Value);
    }
}
