using Forecaster.Core.Counts;
using Forecaster.Core.Holds;
using Forecaster.Core.Inputs;
using Forecaster.Core.Regions;

namespace Forecaster.Service.Tests.Review;

/// <summary>How often real counts of people are held, as they are and with slips, each beside its true siblings.</summary>
public class HoldRateTests
{
    private static readonly Report Report = new(Guid.Empty, DateTime.UnixEpoch);
    private static readonly double[] Slips = [10, 0.1, 1000, 0.001];

    private static readonly string[] Panels =
    [
        "world-population", "sweden-municipalities", "eurostat-nuts2", "indonesia-java-regencies", "greenland-localities",
        "local/czechia-municipalities", "local/france-departements", "local/denmark-municipalities", "local/spain-municipalities",
        "local/norway-municipalities", "local/canada-census-divisions",
    ];

    [Fact]
    public void OnThePanelsOfPeople_NearlyAllSlipsAreHeld_AndHardlyAnyTrueCount()
    {
        List<bool> trueCounts = [], asLast = [], amid = [];
        foreach (var panel in Panels)
        {
            var lines = Samples.Counts(SharedData.File($"panels/{panel}.csv")).GroupBy(one => one.Region, MeasurementRules.ToCount)
                .ToDictionary(line => line.Key, line => line.Order(Count.CellOrder).ToList());
            var family = lines.ToDictionary(line => line.Key, line => Record(line.Key, line.Value));
            var (check, source, random) = (new HoldCheck(isHolding: true), new MemoryRegions(family), new Random(1));
            foreach (var (region, line) in lines)
            {
                trueCounts.AddRange(line.Select((count, i) => IsHeld(region, line[..(i + 1)], count)));
                var large = Enumerable.Range(0, line.Count).Where(i => line[i].Value >= 100).ToArray();
                foreach (var factor in large is [] ? [] : Slips)
                {
                    // A series' first count has nothing to be set against until others follow it.
                    var (slipped, i) = (line.ToList(), large[random.Next(large.Length)]);
                    slipped[i] = line[i] with { Value = factor * line[i].Value };
                    amid.Add(IsHeld(region, slipped, slipped[i]));
                    asLast.AddRange(i > 0 ? [IsHeld(region, slipped[..(i + 1)], slipped[i])] : []);
                }
            }

            bool IsHeld(string region, List<Count> counts, Count count)
            {
                var record = Record(region, counts);
                check.DecideAsync(source, [record], new Dictionary<string, RegionRecord>()).GetAwaiter().GetResult();
                return record.HoldDecision.Holds.Any(hold => hold.Sent == count);
            }
        }

        TestContext.Current.TestOutputHelper?.WriteLine(
            $"true {Share(trueCounts):P3} of {trueCounts.Count}; slips as the last count {Share(asLast):P2} of {asLast.Count}, "
            + $"and anywhere in a whole history {Share(amid):P2} of {amid.Count}");
        Assert.InRange(Share(trueCounts), 0, 0.001);
        Assert.All([asLast, amid], slips => Assert.InRange(Share(slips), 0.99, 1));
    }

    [Fact]
    public void OnThePanelsOfPeople_NoTrueYearIsHeldAsAFaultyFile_AndNearlyAllFaultyOnesAre()
    {
        var (repeated, found) = (new List<string>(), new List<bool>());
        foreach (var panel in Panels)
        {
            var years = Samples.Counts(SharedData.File($"panels/{panel}.csv")).GroupBy(one => one.Year).OrderBy(year => year.Key).ToList();
            foreach (var (before, after) in years.Zip(years.Skip(1)))
            {
                var changes = before.Join(after, one => one.Region, one => one.Region, (a, b) =>
                    new SiblingChange(a.Region, MeasurementRules.ToCount(a), MeasurementRules.ToCount(b))).ToList();

                // The whole panel, and made-up provinces of 8 and of 30 of its regions.
                foreach (var family in changes.Chunk(8).Concat(changes.Chunk(30)).Append([.. changes]).Where(some => some.Length >= 8))
                {
                    var fault = FamilyFaultDetector.Detect(family)?.Fault;
                    Assert.False(fault?.IsHeld == true, $"{panel}, from {family[0].Key}: {fault}");
                    repeated.AddRange(fault is null ? [] : [$"{panel} {after.Key}"]);
                }

                var halved = changes.Select(one => one with { After = one.After with { Value = one.After.Value / 2 } });
                var shifted = changes.Skip(1).Zip(changes, (one, above) => one with { After = above.After });
                found.AddRange(after.Key - before.Key == 1 ? new[] { halved, shifted }.Select(file =>
                    FamilyFaultDetector.Detect(file)?.Fault.IsHeld == true) : []);
            }
        }

        TestContext.Current.TestOutputHelper?.WriteLine(
            $"found {Share(found):P1} of {found.Count}; repeated: {string.Join(", ", repeated.Distinct())}");
        Assert.InRange(Share(found), 0.95, 1);
    }

    private static RegionRecord Record(string region, List<Count> counts)
    {
        var record = new RegionRecord(region, new RegionDetails(region) { Parent = "all" });
        counts.ForEach(count => record.Counts.Record(count, Report, renews: false));
        return record;
    }

    private static double Share(List<bool> held) => held.Average(one => one ? 1.0 : 0);
}
