namespace Forecaster.Core.Models.Cohort.Projection;

/// <summary>
/// Projects the districts within one region side by side, year by year, by the cohort-component method. Every region above them is their
/// sum, so sexes, ages, births, deaths and migrants add up. People whom a constraint adds are migrants, who then age, give birth and die.
/// </summary>
/// <param name="regions">Each after its children, so that the last is the whole.</param>
internal sealed class JointProjection(List<ProjectedRegion> regions)
{
    // Fitting to a year's table stops when no target is missed by more than this many people, or after so many passes.
    private const double FittingTolerance = 0.01;
    private const int MostFittingPasses = 200;

    private readonly ProjectedRegion root = regions[^1];

    public IReadOnlyList<District> Districts => root.Districts;

    /// <summary>Projects to the districts' totals as they stand, and keeps the migrants that this takes as the baseline.</summary>
    public void Calibrate()
    {
        var years = Run(isToTotals: true);
        foreach (var district in root.Districts)
        {
            district.Baseline = years.Of(district);
        }
    }

    /// <summary>Gives each district the trends and rates that are set for it, or else for the nearest region above.</summary>
    /// <returns>Whether any are set.</returns>
    public bool TakeParameters()
    {
        var setting = regions.FindAll(region => region.Basis?.Settings.SetsRates == true);
        foreach (var (region, district) in setting.SelectMany(region => region.Districts, (region, district) => (region, district)))
        {
            district.Settings = district.Settings.Under(region.Basis!.Settings);
        }

        return setting is not [];
    }

    /// <summary>Projects under the parameters and assumptions that it has been given, wherever that takes the totals.</summary>
    /// <param name="afterYear">Called while the districts have that year in hand.</param>
    public ProjectedYears RunFreely(Action<int>? afterYear = null) => Run(isToTotals: false, afterYear);

    /// <summary>The same, with migrants added to meet the districts' totals as they stand.</summary>
    public ProjectedYears RunToTotals() => Run(isToTotals: true);

    /// <summary>Projects to the totals, and gives each region's years in whole numbers.</summary>
    public Dictionary<ProjectedRegion, AgeForecast> Publish()
    {
        var publisher = new AgePublisher(regions);
        Run(isToTotals: true, publisher.Add);
        return publisher.ToForecasts();
    }

    private static void MeetTotal(ProjectedRegion region, int year)
    {
        // Where a count is held, the years up to the origin are the model's own.
        var district = region.Districts[0];
        var total = region.Covers(year) ? region.TotalIn(year).Value
            : year < region.FirstYear && district.Baseline is null ? district.Basis.Totals[year - district.Basis.Origin - 1]
            : district.Step.Total;
        district.Step.AddMigrants(total - district.Step.Total);
    }

    private ProjectedYears Run(bool isToTotals, Action<int>? afterYear = null)
    {
        var (years, leaves) = (new ProjectedYears(), regions.FindAll(region => region.Children is []));
        for (var year = root.Districts.Min(one => one.Basis.Origin) + 1; year <= regions.Max(region => region.LastYear); year++)
        {
            var started = leaves.FindAll(leaf => leaf.Basis!.Origin < year);
            var assuming = regions.FindAll(region => region.Covers(year) && (region.Rates is not null || region.Ages is not null));
            started.ForEach(leaf => leaf.Districts[0].Begin(year));
            MeetVitalRates(year, assuming);
            started.ForEach(leaf => leaf.Districts[0].Migrate(year));
            MeetConstraints(year, assuming, isToTotals ? started : []);
            started.ForEach(leaf => years.Add(leaf.Districts[0]));
            afterYear?.Invoke(year);
        }

        return years;
    }

    // Mortality decides how many mothers there are, and births how much each district's infant mortality weighs. Two turns settle that.
    private void MeetVitalRates(int year, List<ProjectedRegion> assuming)
    {
        for (var turn = 0; turn < 2; turn++)
        {
            Unsettle(SettledParts.Fertility | SettledParts.FemaleMortality | SettledParts.MaleMortality);
            assuming.ForEach(region => region.Rates?.MeetLifeExpectancy(year));
            assuming.ForEach(region => region.Rates?.MeetFertility(year));
        }
    }

    private void Unsettle(SettledParts parts)
    {
        foreach (var district in root.Districts)
        {
            district.Settled &= ~parts;
        }
    }

    /// <summary>
    /// Meets the assumed ages, and then the migrants and totals. Each disturbs the other, so a year with a table takes turns.
    /// </summary>
    private void MeetConstraints(int year, List<ProjectedRegion> assuming, List<ProjectedRegion> toTotals)
    {
        var constrained = assuming.FindAll(region => region.Ages is not null);
        MeetMigrantsAndTotals();
        if (constrained is [])
        {
            return;
        }

        FitCells(region => region.Ages!.OnTheWay(year, region.Districts.Any(one => !one.Settled.HasFlag(SettledParts.Fertility))));
        var gapBefore = double.PositiveInfinity;
        for (var pass = 0; pass < MostFittingPasses; pass++)
        {
            // A gap that no longer shrinks is one that other assumptions leave no room to close.
            var gap = FitCells(region => region.Ages!.Exact(year));
            if (gap < FittingTolerance || (pass > 1 && gap > 0.999 * gapBefore))
            {
                break;
            }

            gapBefore = gap;
        }

        double FitCells(Func<ProjectedRegion, IEnumerable<CellTarget>> targets)
        {
            var fitting = new CellFitting();
            constrained.ForEach(region => fitting.Fit(region.Districts, targets(region)));
            MeetMigrantsAndTotals();
            return fitting.LargestGap;
        }

        void MeetMigrantsAndTotals()
        {
            Unsettle(SettledParts.Migration);
            assuming.ForEach(region => region.Rates?.MeetMigration(year));
            toTotals.ForEach(leaf => MeetTotal(leaf, year));
        }
    }
}
