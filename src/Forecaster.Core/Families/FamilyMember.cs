using Forecaster.Core.Counts;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Pooling;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Families;

/// <summary>A region that has a parent or children, and its forecasts.</summary>
internal sealed record FamilyMember(RegionRecord Region, RegionForecasts Own)
{
    // So few are not worth sharing among the cores.
    private const int FewFamilies = 3;

    /// <summary>All its children, where they are packed. They are then not listed beside it.</summary>
    public PackedMembers? Children { get; init; }

    /// <summary>The first year of counts that <see cref="Of"/> needs.</summary>
    public static int FirstYearNeeded(RegionRecord region) => region.Series
        .Select(series => region.Parent is not null && series.Choice.Kind == AutoModel.Kind ? Series.Replay
            : (series.State?.Year - (series.Indicator == Indicators.Population ? 1 : 0)) ?? Series.UpToDate)
        .Append(RegionForecasts.FirstYearNeeded(region))
        .Min();

    /// <summary>Forecasts a corrected region. It lets go of the states and counts, so that a large family takes little memory.</summary>
    public static FamilyMember Of(RegionRecord region, int horizon, UsualOrigins usual)
    {
        var (forecasts, failures) = RegionForecasts.Of(region, horizon, usual);
        var bare = region.Bare(region.Details);
        return new FamilyMember(bare, new RegionForecasts(
            [.. forecasts.Select(one => WithLastCounts(one, region.UsedCounts) with { Region = bare })],
            [.. failures.Select(one => one with { Region = bare })]));
    }

    /// <summary>The members, once their forecasts have drawn on their siblings'.</summary>
    /// <param name="members">With all their siblings, in any order.</param>
    public static List<FamilyMember> Pooled(IEnumerable<FamilyMember> members)
    {
        var families = members.GroupBy(member => member.Region.ParentKey).ToList();
        return [.. (families.Count > FewFamilies ? families.InParallel(Pool) : families.Select(Pool)).SelectMany(siblings => siblings)];
    }

    private static List<FamilyMember> Pool(IEnumerable<FamilyMember> siblings)
    {
        var pooled = new Dictionary<SeriesForecast, SeriesForecast>(ReferenceEqualityComparer.Instance);
        foreach (var series in siblings.SelectMany(one => one.Own.Forecasts).Where(forecast => forecast.Track is not null)
            .GroupBy(forecast => forecast.Forecast.Indicator))
        {
            foreach (var (own, drawn) in series.Zip(SiblingPool.Forecast([.. series]), KeyValuePair.Create))
            {
                pooled[own] = drawn;
            }
        }

        return
        [
            .. siblings.Select(member => member with
            {
                Own = member.Own with { Forecasts = [.. member.Own.Forecasts.Select(own => pooled.GetValueOrDefault(own, own))] },
            }),
        ];
    }

    /// <summary>The forecast with the counts of the whole region that its family needs.</summary>
    private static SeriesForecast WithLastCounts(SeriesForecast forecast, Count[] counts)
    {
        // A successor's last change is declared, and so is no sign of another boundary.
        var (indicator, origin) = (forecast.Forecast.Indicator, forecast.Origin);
        var from = indicator == Indicators.Population && forecast.Region.Inheritance is null ? origin - 1 : origin;
        var totals = Years.Totals(Array.FindAll(counts, count => count.Year >= from && count.Year <= origin), indicator);
        return forecast with
        {
            LastCount = totals is [.., var last] && last.Year == origin ? last.Value : forecast.LastCount,
            PreviousCount = totals is [var previous, _] ? previous.Value : null,
        };
    }
}
