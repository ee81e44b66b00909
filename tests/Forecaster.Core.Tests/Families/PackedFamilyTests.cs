using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Core.Families;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Tests.Families;

public class PackedFamilyTests
{
    [Fact]
    public void AnyFamily_PackedOrNot_GivesTheSameForecasts()
    {
        var packed = 0;
        foreach (var random in Enumerable.Range(0, 40).Select(seed => new Random(seed)))
        {
            var members = Members(random);
            var gathered = new GatheredFamilies(members.Select(one => one.Region.ParentKey).OfType<string>(), ["top"]);
            members.GroupBy(one => one.Region.ParentKey).ToList().ForEach(gathered.Add);

            var result = gathered.Reconcile();

            // A write that is done again reads the result again.
            var expected = Published(Reconciler.Reconcile(FamilyMember.Pooled(members)));
            Assert.Equal(expected, Published(result));
            Assert.Equal(expected, Published(result));
            packed += result.Count(one => one.Children is not null);
        }

        Assert.InRange(packed, 40, 159);
    }

    private static List<string> Published(IEnumerable<FamilyMember> members) =>
    [
        .. from member in members
           orderby member.Region.Key
           select JsonSerializer.Serialize(new
           {
               Region = new object[] { member.Region.Key, member.Region.Details, member.Region.StatesVersion },
               Forecasts = member.Own.Forecasts.Select(one => new { Message = one.ToMessage(), one.LastCount, one.Choice.Settings }),
               Failures = member.Own.Failures.Select(one => one.Reason),
           }),
    ];

    /// <summary>Four provinces of eight districts, with late and stale counts, failures, counted parents, ends and assumptions.</summary>
    private static List<FamilyMember> Members(Random random)
    {
        var stops = Enumerable.Range(0, 32).ToDictionary(i => $"d{i}", _ => random.Next(12) == 0 ? 2016 + random.Next(4) : 2020);
        var counts = Districts.Counts(random, 32).Concat(Districts.Counts(random, 32, "population", 50_000, 0.01, 0.002))
            .Where(one => one.Year <= stops[one.Region])
            .ToList();
        var sums = counts.Where(one => Province(one.Region) == "P0").GroupBy(one => (one.Indicator, one.Year))
            .Select(year => new Measurement("P0", year.Key.Indicator, year.Key.Year, year.Sum(one => one.Value)));
        var store = new MemoryStore();
        store.Take(
            new Submission
            {
                Measurements = [.. counts, .. sums, .. Maybe(new Measurement("d5", "births", 2020, 5) { Sex = Sex.Male })],
                Regions =
                [
                    .. stops.Keys.Select(key => new RegionDescription(key) { Parent = Province(key), Name = key == "d7" ? "Åsele" : null }),
                    .. "0123".Select(i => new RegionDescription($"P{i}") { Parent = "top", EndedIn = random.Next(12) == 0 ? 2019 : null }),
                    .. Maybe(new RegionDescription("d2") { EndedIn = 2019, Successors = ["d6"] }),
                    .. Maybe(new RegionDescription("Hamlet") { Parent = "d3" }),
                ],
                Models = [.. Maybe(new ModelAssignment("d8", "population", "logistic") { Horizon = 3 })],
                Assumptions = [.. Maybe(Assume("top", 1_900_000)), .. Maybe(Assume("P1", 400_000)), .. Maybe(Assume("d10", 60_000))],
            },
            DateTimeOffset.UnixEpoch.AddYears(60));
        store.Regions.ToList().ForEach(region => region.Correct());
        return [.. store.Regions.Select(region => FamilyMember.Of(region, 5, UsualOrigins.None))];

        T[] Maybe<T>(T entry) => random.Next(3) == 0 ? [entry] : [];

        static Assumption Assume(string region, double people) => new(region, "population", 2023, people);

        static string Province(string district) => $"P{(district[^1] - '0') % 4}";
    }
}
