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
    /// <param name="ancestors">By key, with all their counts.</param>
    public static List<AncestorsRates> For(RegionRecord region, IReadOnlyDictionary<string, RegionRecord> ancestors)
    {
        var last = region.Counts.YearsOf(Indicators.Population)?.Last;
        return
        [
            .. from rate in CohortModel.Kind.Rates
               let holder = Hierarchy.Lineage(region, ancestors).FirstOrDefault(one => one.Counts.YearsOf(rate)?.First <= last)
               where holder is not null && holder != region
               select new AncestorsRates(rate, holder.Region, [.. holder.Counts.ToArray().Where(count => count.Indicator == rate)]),
        ];
    }

    /// <summary>A forecast that has used them, saying whose they are.</summary>
    public IndicatorForecast Credit(IndicatorForecast forecast) => forecast.With(CohortForecast.SourceOf(Indicator), $"those of {Region}");
}
