using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Cohort.Filter;
using Forecaster.Core.Models.Cohort.Projection;

namespace Forecaster.Core.Reconciling;

/// <summary>
/// Links a <see cref="JointProjection"/> to the totals of its regions. It takes in a region under <c>cohort</c>, and every parent above it
/// whose parts all have ages. <see cref="ProjectionConditioning"/> calls its methods in the order in which they stand.
/// </summary>
internal sealed class ProjectedFamily
{
    // A round that moves no total by this many people is the last. A judgement.
    private const double Converged = 0.1;

    private readonly Dictionary<SeriesNode, ProjectedRegion> regions = [];
    private readonly JointProjection projection;

    /// <summary>The run under the parameters, and later the one under the assumed rates and ages. Null where there are none.</summary>
    private ProjectedYears? free;

    /// <summary>For each district, how far the assumptions have moved its total in each year after its own origin.</summary>
    private Dictionary<District, double[]>? shifts;

    private ProjectedFamily(IEnumerable<SeriesNode> childrenFirst, HashSet<SeriesNode> sums)
    {
        foreach (var node in childrenFirst)
        {
            regions[node] = new(
                node.FirstYear, node.LastYear, year => node.Conditional(year).Forecast, node.Own.Forecast.Ages?.Basis as CohortBasis,
                sums.Contains(node) ? [.. node.Parts.Select(part => regions[part])] : []);
        }

        projection = new([.. regions.Values]);
    }

    /// <summary>Each after its parts.</summary>
    public IEnumerable<SeriesNode> Nodes => regions.Keys;

    /// <param name="parentsFirst">Forecasts of people.</param>
    public static List<ProjectedFamily> Among(List<SeriesNode> parentsFirst)
    {
        var sums = new HashSet<SeriesNode>();
        foreach (var node in Enumerable.Reverse(parentsFirst).Where(node => node.Parts is [_, ..] && node.Parts.All(HasAges)))
        {
            sums.Add(node);
        }

        var roots = new Dictionary<SeriesNode, SeriesNode>();
        foreach (var node in parentsFirst.Where(HasAges))
        {
            roots.TryAdd(node, node);
            foreach (var part in sums.Contains(node) ? node.Parts : [])
            {
                roots[part] = roots[node];
            }
        }

        return [.. parentsFirst.Where(HasAges).GroupBy(node => roots[node]).Select(family => new ProjectedFamily(family.Reverse(), sums))];

        bool HasAges(SeriesNode node) => node.Own.Forecast.Ages?.Basis is not null || sums.Contains(node);
    }

    public void TakeParameters()
    {
        projection.Calibrate();
        free = projection.TakeParameters() ? projection.RunFreely() : null;
    }

    public void FollowParameters(SeriesNode node)
    {
        if (free is null || regions[node] is not { Children: [], Districts: [{ Settings.SetsRates: true } district] })
        {
            return;
        }

        for (var year = node.FirstYear; year <= node.LastYear; year++)
        {
            var (basis, total) = (district.Basis, free.Of(district)[year - district.Basis.Origin - 1].Total);
            var scale = Ratio(basis.ErrorsIn(year, district.Settings.Known).Total, basis.ErrorsIn(year, KnownRates.None).Total);
            node.SetConditional(year, node.Conditional(year).Moved(total, scale, isCases: false));
        }
    }

    /// <summary>The totals must be final but for the assumptions.</summary>
    public void PublishBaseline()
    {
        projection.Calibrate();
        free = null;
        Publish();
    }

    /// <summary>Gives the projection its regions' assumed rates and ages, and finds how far they move the districts.</summary>
    public void TakeAssumptions()
    {
        var tables = new Dictionary<SeriesNode, List<AssumedTable>>();
        foreach (var (node, region) in regions)
        {
            var assumed = node.Assumed;
            var rates = AssumptionCheck.UsableRates(node, assumed.Where(one => Assumed.IsRate(one.Indicator)));
            region.Rates = rates is [] ? null : new AssumedRates(region, rates, node.Ages!.Years);
            node.Meets(rates);
            node.AssumedTables = [];
            if (AssumedTable.Among(assumed.Where(one => one.Year <= node.LastYear)) is [_, ..] own)
            {
                tables[node] = own;
            }
        }

        TakeTables(tables);
        if (regions.Values.Any(region => region.Rates is not null || region.Ages is not null))
        {
            free = projection.RunFreely();
            shifts = Shifts(free, free);
        }
    }

    /// <summary>Moves a district as far as the projection has, and narrows a region's intervals by the rates that it assumes.</summary>
    public void FollowAssumptions(SeriesNode node)
    {
        // A total has this many people or so in error from arithmetic alone.
        const double Negligible = 1e-3;
        var region = regions[node];
        var isMoved = region.Children is [] && shifts?[region.Districts[0]].Any(shift => Math.Abs(shift) > Negligible) == true;
        for (var year = node.FirstYear; year <= node.LastYear && (isMoved || region.Rates is not null || region.Ages is not null); year++)
        {
            var (now, shift) = (node.Conditional(year), region.Districts.Sum(one => shifts![one][year - one.Basis.Origin - 1]));

            // Whatever is added to a total counts as migrants, so where those are assumed it is fixed.
            if (region.Rates?.HasMigrants == true)
            {
                var total = now.Fixed.Constrain(Math.Round(Math.Max(node[year].Value + shift, 0)));
                node.SetConditional(
                    year, now.Imposing(total, Narrowing(region, year), isCases: false) with { Fixed = FixedPart.Exactly((long)total) });
            }
            else
            {
                var total = region.Children is [] ? now.Fixed.Constrain(Math.Max(now.Value + shift, 0)) : now.Value;
                node.SetConditional(year, now.Moved(total, Narrowing(region, year), isCases: false));
            }
        }
    }

    /// <summary>
    /// Where assumed totals have added people, finds the births and deaths that they bring, which the next round starts from.
    /// </summary>
    /// <returns>False if that changes nothing.</returns>
    public bool LearnFromAddedPeople()
    {
        if (!Nodes.Any(node => node.IsConditional))
        {
            return false;
        }

        var (before, after) = (shifts, Shifts(free, projection.RunToTotals()));
        var hasChanged = after.Any(one => one.Value.Where((shift, i) => Math.Abs(shift - (before?[one.Key][i] ?? 0)) > Converged).Any());
        shifts = hasChanged ? after : before;
        return hasChanged;
    }

    public void PublishConditional()
    {
        if (!Nodes.Any(node => node.IsConditional))
        {
            return;
        }

        Publish();
        foreach (var (node, _) in regions.Where(one => !AreAssumptionsMet(one.Value, one.Key.Ages!)))
        {
            node.Warn(new Warning.AssumptionUnmet());
        }
    }

    private static bool AreAssumptionsMet(ProjectedRegion region, AgeForecast ages) =>
        ages.Years.Index().All(year => year.Item.MeetsTable && region.Rates?.AreMetIn(region.FirstYear + year.Index, year.Item) != false);

    private static double Ratio(double part, double whole) => whole > 0 ? Math.Min(part / whole, 1) : 1;

    /// <summary>The share of a region's standard deviation that its own assumed rates leave.</summary>
    private static double Narrowing(ProjectedRegion region, int year)
    {
        return region.Rates?.Known is null or KnownRates.None ? 1 : Ratio(Deviations(withOwn: true), Deviations(withOwn: false));

        double Deviations(bool withOwn) =>
            region.Members(withOwn).Sum(one => (1 + one.District.Basis.LastTotal) * one.District.Basis.ErrorsIn(year, one.Known).Total);
    }

    /// <summary>Each district's distance from its baseline, with the migrants of one run and the births and deaths of another.</summary>
    /// <param name="forMigrants">Null for the baseline's.</param>
    private Dictionary<District, double[]> Shifts(ProjectedYears? forMigrants, ProjectedYears forEvents) =>
        projection.Districts.ToDictionary(district => district, district =>
        {
            var (baseline, events, shift) = (district.Baseline!, forEvents.Of(district), 0.0);
            var migrants = forMigrants?.Of(district) ?? baseline;
            return baseline.Select((own, i) =>
                shift += events[i].NaturalIncrease - own.NaturalIncrease + migrants[i].NetMigration - own.NetMigration).ToArray();
        });

    /// <summary>A table is set against the projection under the assumed rates alone.</summary>
    private void TakeTables(Dictionary<SeriesNode, List<AssumedTable>> tables)
    {
        if (tables.Count == 0)
        {
            return;
        }

        var unconstrained = tables.Keys.ToDictionary(node => node, _ => new List<double[]>());
        projection.RunFreely(year =>
            unconstrained.Where(one => regions[one.Key].Covers(year)).ToList()
                .ForEach(one => one.Value.Add(regions[one.Key].PeopleByAge())));
        foreach (var (node, own) in tables)
        {
            var people = unconstrained[node];
            node.AssumedTables =
                AssumptionCheck.Usable(node, own, group => AssumedAges.Projected(group, people[group.Assumed.Year - node.FirstYear]));
            regions[node].Ages = node.AssumedTables is [] ? null : new AssumedAges(node.Own.Origin, node.AssumedTables, people);
        }
    }

    private void Publish()
    {
        var ages = projection.Publish();
        foreach (var (node, region) in regions)
        {
            node.Ages = ages[region];
        }
    }
}
