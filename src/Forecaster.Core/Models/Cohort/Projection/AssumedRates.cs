using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models.Cohort.Filter;
using MathNet.Numerics.RootFinding;
using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Projection;

/// <summary>
/// A region's assumed fertility, life expectancy and net migration, which its districts meet together. They all move by one factor, or for
/// migrants in proportion to their size, so they keep their differences. One whose own assumption has settled that rate does not move.
/// </summary>
internal sealed class AssumedRates
{
    // Far enough either way for any life expectancy that may be assumed, from any table that has deaths.
    private const double MortalitySearchBound = 8;

    // Each sex's own life expectancy is met before that of both together.
    private static readonly Sex?[] SexesThenBoth = [Sex.Female, Sex.Male, null];

    private readonly IReadOnlyList<District> districts;
    private readonly Dictionary<(string Indicator, Sex? Sex), RatePath> paths;

    /// <param name="baseline">The region's years without assumptions.</param>
    public AssumedRates(ProjectedRegion region, IEnumerable<Assumed> assumed, IReadOnlyList<AgeYear> baseline)
    {
        districts = region.Districts;
        paths = assumed.GroupBy(one => (one.Indicator, one.Sex)).ToDictionary(
            rate => rate.Key, rate =>
                new RatePath([.. rate], region.FirstYear - 1, [.. baseline.Select(year => year.Rate(rate.Key.Indicator, rate.Key.Sex))]));
        Known = paths.Where(path => path.Value.IsKnown).Aggregate(KnownRates.None, (known, path) => known | path.Key.Indicator switch
        {
            Assumed.TotalFertility => KnownRates.Fertility,
            Assumed.LifeExpectancy => KnownRates.Mortality,
            _ => KnownRates.Migration,
        });
    }

    public KnownRates Known { get; }

    public bool HasMigrants => paths.ContainsKey((Assumed.NetMigration, null));

    public double? MigrantsIn(int year) => In(year, Assumed.NetMigration) is { } migrants ? Math.Round(migrants) : null;

    /// <summary>Whether a year as it is published has these rates, to the figures that are shown.</summary>
    public bool AreMetIn(int year, AgeYear published) => paths.All(path =>
        Math.Abs(published.Rate(path.Key.Indicator, path.Key.Sex) - path.Value.In(year)) <= path.Key.Indicator switch
        {
            Assumed.TotalFertility => 0.001,
            Assumed.LifeExpectancy => 0.05,
            _ => 0.5,
        });

    public void MeetLifeExpectancy(int year)
    {
        foreach (var sex in SexesThenBoth)
        {
            if (In(year, Assumed.LifeExpectancy, sex) is { } years)
            {
                MeetLifeExpectancy(years, sex);
            }
        }
    }

    public void MeetFertility(int year)
    {
        if (In(year, Assumed.TotalFertility) is not { } children)
        {
            return;
        }

        var (settled, free) = Split((district, _) => !district.Settled.HasFlag(SettledParts.Fertility));
        var factor = free.TotalFertility is > 0 and var own ? Math.Max(children - settled.TotalFertility, 0) / own : 1;
        Settle(SettledParts.Fertility).ForEach(district => district.Step.ScaleFertility(factor));
    }

    public void MeetMigration(int year)
    {
        if (MigrantsIn(year) is not { } migrants)
        {
            return;
        }

        // An empty district still needs a weight.
        const double LeastWeight = 1e-6;
        var (gap, free) = (migrants - districts.Sum(district => district.NetMigration), Settle(SettledParts.Migration));
        var rate = gap / free.Sum(district => district.Step.MobilePeople + LeastWeight);
        free.ForEach(district => district.Step.AddMigrants(rate * (district.Step.MobilePeople + LeastWeight)));
    }

    private static SettledParts MortalityOf(Sex sex) => sex == Sex.Female ? SettledParts.FemaleMortality : SettledParts.MaleMortality;

    private void MeetLifeExpectancy(double years, Sex? sex)
    {
        var (settled, free) = Split((district, each) => !district.Settled.HasFlag(MortalityOf(each)));
        var level = Brent.TryFindRoot(Excess, -MortalitySearchBound, MortalitySearchBound, 1e-6, 100, out var root)
            ? root
            : Math.Sign(Excess(0)) * MortalitySearchBound;
        foreach (var each in Sexes.Where(each => (sex ?? each) == each))
        {
            Settle(MortalityOf(each)).ForEach(district => district.Step.ShiftMortality(each, level));
        }

        double Excess(double tried)
        {
            var moved = new MortalitySchedule(free.Hazards);
            var hazards = Sexes.SelectMany(_ => Enumerable.Range(0, Ages + 1), (each, into) => moved.Hazard(each, into, new(tried)));
            return free.LifeExpectancy(sex, [.. hazards.Zip(settled.Hazards, (a, b) => a + b)]) - years;
        }
    }

    private double? In(int year, string indicator, Sex? sex = null) => paths.GetValueOrDefault((indicator, sex))?.In(year);

    private (PooledRates Settled, PooledRates Free) Split(Func<District, Sex, bool> isFree)
    {
        var steps = districts.Select(district => district.Step).ToList();
        return (new(steps, (i, sex) => !isFree(districts[i], sex)), new(steps, (i, sex) => isFree(districts[i], sex)));
    }

    /// <returns>The districts in which it was not settled before.</returns>
    private List<District> Settle(SettledParts part)
    {
        var free = districts.Where(district => !district.Settled.HasFlag(part)).ToList();
        free.ForEach(district => district.Settled |= part);
        return free;
    }
}
