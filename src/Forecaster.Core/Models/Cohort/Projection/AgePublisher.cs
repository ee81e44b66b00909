using Forecaster.Contracts;

using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Projection;

/// <summary>Turns each year of a <see cref="JointProjection"/> into its regions' whole numbers, intervals and indicators.</summary>
/// <param name="regions">Each after its children, so the last has all the districts.</param>
internal sealed class AgePublisher(List<ProjectedRegion> regions)
{
    private readonly Dictionary<District, WholeDistrict> wholes =
        regions[^1].Districts.ToDictionary(one => one, one => new WholeDistrict(one));
    private readonly Dictionary<ProjectedRegion, List<AgeYear>> years = regions.ToDictionary(region => region, _ => new List<AgeYear>());

    /// <summary>Takes the year that the districts have in hand.</summary>
    public void Add(int year)
    {
        foreach (var leaf in regions.Where(region => region.Children is [] && region.Basis!.Origin < year))
        {
            var district = leaf.Districts[0];
            wholes[district].Round(leaf.Covers(year) ? leaf.TotalIn(year).Whole : (long)Math.Round(district.Step.Total));
            if (district.SetMigrants is { } migrants && leaf.Rates?.HasMigrants != true)
            {
                // An assumption above may still move them.
                ControlledRounding.MeetMigrants([wholes[district]], (long)Math.Round(migrants));
                wholes[district].AreMigrantsSettled = false;
            }
        }

        var covering = regions.FindAll(region => region.Covers(year));
        foreach (var region in covering)
        {
            if (region.Rates?.MigrantsIn(year) is { } migrants)
            {
                ControlledRounding.MeetMigrants(WholesOf(region), (long)migrants);
            }

            if (region.Ages?.Exact(year) is [_, ..] table)
            {
                ControlledRounding.MeetTable(WholesOf(region), table);
            }
        }

        covering.ForEach(region => years[region].Add(Publish(region, year)));
    }

    public Dictionary<ProjectedRegion, AgeForecast> ToForecasts() =>
        years.ToDictionary(one => one.Key, one =>
            new AgeForecast([.. one.Key.Groups.Select(group => (group.Sex, group.Age))], [.. one.Value])
            {
                Basis = one.Key.Basis,
                CountedAt = one.Key.Districts[0].Settings.CountedAt,
            });

    private List<WholeDistrict> WholesOf(ProjectedRegion region) => [.. region.Districts.Select(district => wholes[district])];

    private AgeYear Publish(ProjectedRegion region, int year)
    {
        var (districts, total, unrounded) = (WholesOf(region), region.TotalIn(year).Whole, region.PeopleByAge());
        var cells = Array.ConvertAll(Everybody, cell => districts.Sum(one => one.People[cell]));
        var change = new PopulationChange(
            districts.Sum(one => one.Births), districts.Sum(one => one.Deaths), districts.Sum(one => one.NetMigration));

        // A parent that is forecast further than its children has a total of its own there, to which their sum is scaled.
        var before = years[region] is [.., var last] ? last.People.Sum() : (long?)null;
        if (total - before - change.Births + change.Deaths is { } migrants && (migrants != change.NetMigration || cells.Sum() != total))
        {
            WholeDistrict.RoundCells(unrounded, total, cells);
            change = change with { NetMigration = migrants };
        }

        var errors = GroupDeviations.Of(region, year);
        return new([.. region.Groups.Select(group => cells[group.Cells].Sum())], errors.Groups)
        {
            Change = change,
            MeetsTable = region.Ages?.Exact(year).All(target => target.Cells.Sum(cell => cells[cell]) == target.People) != false,
            Births = (region.Districts.Sum(one => one.Step.Births), errors.Births),
            Deaths = (region.Districts.Sum(one => one.Step.Deaths), errors.Deaths),
            Indicators = Indicators(new PooledRates([.. region.Districts.Select(one => one.Step)]), unrounded),
        };
    }

    // People are taken to be spread evenly over each year of age.
    private static DemographicIndicators Indicators(PooledRates rates, double[] cells)
    {
        var byAge = Enumerable.Range(0, Ages).Select(age => Sexes.Sum(sex => cells[Cell(sex, age)])).ToArray();
        var (people, younger, median) = (byAge.Sum(), 0.0, 0);
        while (median < OpenAge && younger + byAge[median] < people / 2)
        {
            younger += byAge[median++];
        }

        return new(rates.TotalFertility, rates.LifeExpectancy(null), rates.LifeExpectancy(Sex.Female), rates.LifeExpectancy(Sex.Male))
        {
            MedianAge = people > 0 ? median + (((people / 2) - younger) / byAge[median]) : null,
            MeanAge = people > 0 ? byAge.Select((count, age) => count * (age + 0.5)).Sum() / people : null,
        };
    }
}
