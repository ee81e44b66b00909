using Forecaster.Contracts;

namespace Forecaster.Tests;

/// <summary>
/// A seeded country of provinces and districts, in which the features of a forecast meet at random: people and cases, late and stale
/// regions, held slips, counted and summed parents, mergers within and across families, ages, borrowed rates, horizons and assumptions.
/// Every region's code starts with the seed, so many can share a store and a difference names the seed that shows it.
/// </summary>
internal sealed class RandomFamily
{
    private const string People = "population";
    private const int LastYear = 2020;

    private readonly int seed;
    private readonly Random random;
    private readonly List<Measurement> counts = [];
    private readonly List<RegionDescription> regions = [];
    private readonly List<ModelAssignment> models = [];
    private readonly List<Assumption> assumptions = [];

    public RandomFamily(int seed)
    {
        (this.seed, random) = (seed, new Random(seed));
        AddProvince("p", districts: 6);
        AddProvince("q", districts: 2);
        AddProvinceWithAges();
        if (Chance(2))
        {
            AddSuccessorUnderAnotherRoot();
        }

        if (Chance(3))
        {
            assumptions.Add(new(Code("top"), People, 2023, 600_000));
        }

        Submission = new() { Measurements = counts, Regions = regions, Models = models, Assumptions = assumptions };
    }

    /// <summary>None of its entries is rejected.</summary>
    public Submission Submission { get; }

    private void AddProvince(string province, int districts)
    {
        regions.Add(new(Code(province)) { Parent = Code("top") });
        var own = Districts.Counts(random, districts, level: Chance(2) ? 3 : 200)
            .Concat(Districts.Counts(random, districts, People, level: 50_000, growth: 0.01, noise: 0.002))
            .Select(count => count with { Region = Code(province + count.Region) })
            .ToList();
        if (Chance(2))
        {
            counts.AddRange(own.GroupBy(count => (count.Indicator, count.Year))
                .Select(year => new Measurement(Code(province), year.Key.Indicator, year.Key.Year, year.Sum(count => count.Value))));
        }

        foreach (var district in own.GroupBy(count => count.Region))
        {
            AddDistrict(district.Key, Code(province), [.. district]);
        }
    }

    private void AddDistrict(string district, string parent, List<Measurement> own)
    {
        regions.Add(new(district) { Parent = parent, Name = Chance(4) ? "Åsele" : null });
        foreach (var series in own.GroupBy(count => count.Indicator))
        {
            var lastYear = Chance(10) ? LastYear - 1 - random.Next(4) : LastYear;
            var slipYear = series.Key == People && Chance(8) ? lastYear - random.Next(2) : 0;
            counts.AddRange(series.Where(count => count.Year <= lastYear)
                .Select(count => count.Year == slipYear ? count with { Value = 10 * count.Value } : count));
        }

        if (Chance(8))
        {
            models.Add(new(district, People, Chance(2) ? "auto" : "logistic-linear") { Horizon = 3 + random.Next(6) });
        }

        if (Chance(10))
        {
            var last = own.FindLast(count => count.Indicator == People)!.Value!.Value;
            assumptions.Add(new(district, People, 2022 + random.Next(6), Math.Round(last * (0.95 + (0.15 * random.NextDouble())))));
        }
    }

    private void AddProvinceWithAges()
    {
        regions.Add(new(Code("r")) { Parent = Code("top") });
        if (Chance(2))
        {
            counts.AddRange(Enumerable.Range(3, 7).Select(group =>
                new Measurement(Code("r"), "fertility-rate", 2015, 0.07) { Sex = Sex.Female, Age = Age(group) }));
        }

        foreach (var town in new[] { Code("r0"), Code("r1") })
        {
            var size = 500 + random.Next(1000);
            regions.Add(new(town) { Parent = Code("r") });
            models.Add(new(town, People, "cohort"));
            counts.AddRange(
                from year in new[] { LastYear - 5, LastYear }
                from sex in Enum.GetValues<Sex>()
                from band in Enumerable.Range(0, 18)
                select new Measurement(town, People, year, size - (20 * band) + year - LastYear) { Sex = sex, Age = Age(band) });
            if (Chance(4))
            {
                assumptions.Add(new(town, "total-fertility-rate", 2024, 1.4));
            }
        }

        static string Age(int group) => group == 17 ? "85+" : $"{5 * group}-{(5 * group) + 4}";
    }

    private void AddSuccessorUnderAnotherRoot()
    {
        regions.Add(new(Code("old")) { Parent = Code("q"), EndedIn = LastYear - 1, Successors = [Code("new")] });
        regions.Add(new(Code("new")) { Parent = Chance(2) ? Code("abroad") : Code("q") });
        counts.AddRange(Enumerable.Range(2010, 11).Select(year =>
            new Measurement(Code(year < LastYear ? "old" : "new"), People, year, 20_000 + (400 * (year - 2010)))));
    }

    private bool Chance(int oneIn) => random.Next(oneIn) == 0;

    private string Code(string region) => $"{seed}-{region}";
}
