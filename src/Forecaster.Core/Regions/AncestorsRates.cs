using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Cohort;

namespace Forecaster.Core.Regions;

/// <summary>The tables of one rate that a region takes from its nearest ancestor, having none of its own.</summary>
/// <param name="Region">The ancestor's spelling.</param>
internal sealed record AncestorsRates(string Indicator, string Region, IReadOnlyList<Count> Counts)
{
    public static bool AreWantedBy(RegionRecord region) => region.Parent is not null && region.IsUnderCohort;

    public static bool AreHeldBy(RegionRecord region) => CohortModel.Kind.Rates.Any(rate => region.Counts.YearsOf(rate) is not null);

    /// <summary>For each rate, the nearest tables that are of the region's last counted year or earlier.</summary>
    /// <param name="region">With all its counts.</param>
    /// <param name="find">Gives an ancestor by its key, with all its counts.</param>
    public static List<AncestorsRates> For(RegionRecord region, Func<string, RegionRecord> find)
    {
        var (found, last) = (new List<AncestorsRates>(), region.Counts.YearsOf(Indicators.Population)?.Last);
        foreach (var indicator in CohortModel.Kind.Rates)
        {
            var holder = region;
            while (holder is not null && !(holder.Counts.YearsOf(indicator)?.First <= last))
            {
                holder = holder.Parent is { } parent ? find(RegionKey.Of(parent)) : null;
            }

            if (holder is not null && holder != region)
            {
                found.Add(new(indicator, holder.Region, [.. holder.Counts.ToArray().Where(count => count.Indicator == indicator)]));
            }
        }

        return found;
    }

    public static bool IsCredit(object detail) =>
        detail is string text && text.StartsWith(CohortForecast.RatesOf, StringComparison.Ordinal);

    /// <summary>A forecast that has used them, saying whose they are.</summary>
    public IndicatorForecast Credit(IndicatorForecast forecast) =>
        forecast.With(CohortForecast.SourceOf(Indicator), $"{CohortForecast.RatesOf}{Region}");
}
