using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Reconciling;

/// <summary>
/// Conditions families in which some regions have sexes and ages. Totals and projections take turns: rates and tables move the totals,
/// <see cref="FamilyConditioning"/> carries that and any assumed totals through the family, and the projections meet the result with
/// migrants.
/// </summary>
internal sealed class ProjectionConditioning
{
    // Added migrants have children, who change how many migrants are needed. Each round leaves about a fifth of that error. A judgement.
    private const int MostRounds = 7;

    private readonly List<RegionNode> regions;
    private readonly List<SeriesNode> people;
    private readonly List<ProjectedFamily> families;
    private readonly Dictionary<SeriesNode, ProjectedFamily> familyOf;

    /// <param name="parentsFirst">They add up already.</param>
    public ProjectionConditioning(List<RegionNode> parentsFirst)
    {
        (regions, people) = (parentsFirst, [.. parentsFirst.Select(region => region.People).OfType<SeriesNode>()]);
        families = ProjectedFamily.Among(people);
        familyOf = families.SelectMany(family => family.Nodes, (family, node) => (node, family)).ToDictionary();
    }

    /// <summary>Whether a region's own projection changes its years after they have been made to add up, without any assumption.</summary>
    public static bool MovesUnconditionalYears(RegionForecasts region) =>
        region.Find(Indicators.Population)?.Forecast is { Ages: not null } own
        && (own.WithoutParameters is not null || region.Forecasts.Any(one => Indicators.IsVitalEvent(one.Indicator)));

    public void Run()
    {
        var (others, events) = (Series(node => node.IsCases), EventSeries());

        // The parameters, and then the series of births and deaths, are part of the forecast without assumptions.
        families.ForEach(family => family.TakeParameters());
        FamilyConditioning.Run(people, node => familyOf.GetValueOrDefault(node)?.FollowParameters(node));
        people.ForEach(node => node.Commit());
        families.ForEach(family => family.PublishBaseline());
        FamilyConditioning.Run(others, node => FollowProjection(node, events));
        others.ForEach(node => node.Commit());

        MeetAssumptionsOfPeople();
        FamilyConditioning.Run(others, node =>
        {
            if (events.GetValueOrDefault(node) is { IsConditional: true } own)
            {
                FollowProjection(node, events);
                node.Meets(own.Assumptions);
                node.AssumedAbove = own.AssumedAbove;
            }

            AssumedValues.Impose(node);
        });
    }

    /// <summary>
    /// Gives a series of births or deaths its region's projected ones, unless it gets just those as the sum of its parts.
    /// </summary>
    private static void FollowProjection(SeriesNode node, Dictionary<SeriesNode, SeriesNode> events)
    {
        if (!events.TryGetValue(node, out var own))
        {
            return;
        }

        var first = node.Parts is [_, ..] && node.Parts.All(events.ContainsKey) ? node.LastSharedYear + 1 : node.FirstYear;
        for (var year = first; year <= node.LastYear && !(node.Own.IsSum && node.IsPartial); year++)
        {
            if (own.Ages!.Events(node.Own.Indicator, year - own.FirstYear) is { } projected)
            {
                var now = node.Conditional(year);
                var forecast = now.Forecast.At(projected.Distribution, projected.Value) with { Whole = projected.Whole };
                node.SetConditional(year, now with { Forecast = forecast, IsImposed = true });
            }
        }
    }

    private List<SeriesNode> Series(Func<SeriesNode, bool> isWanted) => [.. regions.SelectMany(region => region.Series).Where(isWanted)];

    /// <summary>The series of births and deaths in regions that have ages, each with its region's people.</summary>
    private Dictionary<SeriesNode, SeriesNode> EventSeries() =>
        regions.Where(region => region.People is { } own && familyOf.ContainsKey(own))
        .SelectMany(
            region => region.Series.Where(node => Indicators.IsVitalEvent(node.Own.Indicator)), (region, node) => (node, region.People!))
        .ToDictionary();

    private void MeetAssumptionsOfPeople()
    {
        families.ForEach(family => family.TakeAssumptions());
        for (var round = 1; ; round++)
        {
            FamilyConditioning.Run(people, node =>
            {
                familyOf.GetValueOrDefault(node)?.FollowAssumptions(node);
                AssumedValues.Impose(node);
            });
            if (round == MostRounds || families.FindAll(family => family.LearnFromAddedPeople()) is [])
            {
                break;
            }

            people.ForEach(node => node.Reset());
        }

        families.ForEach(family => family.PublishConditional());
        people.FindAll(HasUnusedRates).ForEach(node => node.Warn(new Warning.RatesLackAges()));
    }

    private bool HasUnusedRates(SeriesNode node) => !familyOf.ContainsKey(node) && node.Parts.Any(familyOf.ContainsKey)
        && node.Assumed.Any(one => Assumed.IsRate(one.Indicator));
}
