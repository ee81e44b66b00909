using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Flags;
using Forecaster.Core.Regions;
using Forecaster.Core.Tests.Models.Cohort;

namespace Forecaster.Core.Tests.Flags;

public class FlagTests
{
    private static readonly Count[] Steady = [.. Enumerable.Range(0, 20).Select(i => People(2000 + i, 1_900_000 + (1000 * i)))];

    [Theory]
    [InlineData(19_200_000, "10 times too large")]
    [InlineData(192_000, "10 times too small")]
    [InlineData(1920, "thousands")]
    [InlineData(1.92, "millions")]
    [InlineData(9_120_000, "two digits swapped: 1920000")]
    [InlineData(19_920_000, "a digit typed twice: 1920000")]
    [InlineData(0, "missing count")]
    public void Slip_IsFlaggedWithItsHint(double value, string hint) =>
        Assert.Contains(hint, Assert.Single(Review([.. Steady, People(2020, value)])).Hint);

    [Fact]
    public void SurpriseThatNoSlipExplains_HasNoHint() => Assert.Null(Assert.Single(Review([.. Steady, People(2020, 2_500_000)])).Hint);

    [Fact]
    public void UsualCount_DeclaredBreak_AndVagueEstimate_AreNoSurprise() => Assert.All(
        [
            People(2020, 1_925_000),
            People(2020, 900_000) with { Status = MeasurementStatus.Break },
            People(2020, 1_500_000) with { StandardError = 200_000 },
        ],
        count => Assert.Empty(Review([.. Steady, count])));

    [Fact]
    public void SlipInAnOldYear_IsFlaggedOnce_AndIsNotNews()
    {
        var surprise = Assert.Single(Review([.. Steady.Select(count => count.Year == 2010 ? count with { Value = 1910 } : count)]));

        Assert.Equal((2010, false), (surprise.Count.Year, surprise.IsNews));
    }

    [Fact]
    public void SlipInOneAgeGroup_NamesThatGroup()
    {
        var town = new Town(100_000);
        var (first, next) = (town.Inputs(), town.Live(1, one => one.Table()));
        next[3] = next[3] with { Value = 10 * next[3].Value };

        Assert.Equal(next[3], Assert.Single(Review([.. first, .. next], "cohort")).Count);
    }

    private static Count People(int year, double value) => new(Indicators.Population, year, value);

    /// <summary>Takes the counts as one submission, and checks that looking for surprises leaves the state as it would have been.</summary>
    private static IReadOnlyList<Flag> Review(Count[] counts, string model = "auto")
    {
        var (region, report) = (new RegionRecord("a", "a"), new Report(Guid.NewGuid(), DateTime.UnixEpoch));
        region.Assign(Indicators.Population, Core.Models.ModelCatalog.Parse(model), report.At);
        Array.ForEach(counts, count => region.Record(count, report, renews: false));
        region.CorrectAndFlag();
        Assert.Equal(region.Series[0].Model.Advance(null, counts), region.Series[0].State);
        return region.Flags;
    }
}
