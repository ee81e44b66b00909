using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Tests.Models.Cohort;
using static Forecaster.Core.Tests.Projection.Province;

namespace Forecaster.Core.Tests.Projection;

public class VitalEventTests
{
    [Theory]
    [InlineData("year-end", 0.0)]
    [InlineData("mid-year", 0.5)]
    [InlineData("year-start", 1.0)]
    public void BirthsAndDeaths_AreForecastForTheirOwnYears_FromTotalsAlone(string countedAt, double yearsAfterCount)
    {
        var (counts, events) = Simulated(yearsAfterCount);

        var all = UnderCohort(new Sent(), counts, $"countedAt={countedAt}").Forecasts().ToDictionary(one => one.Indicator);

        Assert.All(all.Values, one => Assert.Equal("cohort", one.Model));

        // The model expects mortality to fall by 1.5% a year, and the town's does not fall at all. 1% more is for the filter's lag.
        Assert.All(events.Where(one => one.Year is > 2008 and < 2012), truth =>
            Assert.Equal(1, all[truth.Indicator].In(truth.Year).Value / truth.Value!.Value, 0.01 + (0.015 * (truth.Year - 2008))));
        Assert.All(all["births"].Points.SkipLast(1), point => Assert.Equal(
            ((1 - yearsAfterCount) * Births(point.Year)) + (yearsAfterCount * Births(point.Year + 1)), point.Value, 0.5));

        long Births(int year) => all[People].In(year).Change!.Births;
    }

    [Fact]
    public void EventsThatFollowTheLastCount_AreItsNextYearsChange()
    {
        var (counts, events) = Simulated(yearsAfterCount: 1);

        var change = UnderCohort(new Sent(), counts, "countedAt=year-start").ByRegion()["a"].Points[0].Change!;

        Assert.Equal(events.Where(one => one.Year == 2008).Select(one => (long)one.Value!.Value), [change.Births, change.Deaths]);
    }

    [Theory]
    [InlineData("births", 10)]
    [InlineData("births", 0)]
    [InlineData("deaths", 10)]
    public void Slip_HardlyMovesTheProjection(string indicator, double factor)
    {
        var counts = Simulated(yearsAfterCount: 0).Counts;
        var slipped =
            counts.ConvertAll(one => (one.Indicator, one.Year) == (indicator, 2008) ? one with { Value = factor * one.Value } : one);

        var (sound, wrong) =
            (UnderCohort(new Sent(), counts).ByRegion(indicator)["a"], UnderCohort(new Sent(), slipped).ByRegion(indicator)["a"]);

        Assert.Equal(1, (double)wrong.Points[0].Value / sound.Points[0].Value, 0.03);
        Assert.Equal("flagged", Assert.Single(wrong.Warnings).Kind);
    }

    [Fact]
    public void AssumedFertility_MovesTheSeriesOfBirths_WhichSaysSo()
    {
        var sent = UnderCohort(new Sent(), Simulated(yearsAfterCount: 0).Counts);
        var before = sent.ByRegion("births")["a"].In(2012).Value;

        var after = sent.Assume(new Assumption("a", Fertility, 2012, null) { Factor = 0.5 }).ByRegion("births")["a"];

        Assert.Equal(before / 2.0, after.In(2012).Value, 0.01 * before);
        Assert.Equal(before, after.In(2012).Unconditional);
        Assert.Contains("it assumes total-fertility-rate times 0.5 in 2012", Assert.Single(after.Warnings).Message);
    }

    [Theory]
    [InlineData("year-end")]
    [InlineData("year-start")]
    public void YearsSinglyOrAtOnce_GiveTheSameBits(string countedAt)
    {
        var model = Core.Models.ModelCatalog.Parse("cohort", $"countedAt={countedAt}").For(People);
        var counts = Simulated(yearsAfterCount: 0).Counts.ConvertAll(MeasurementRules.ToCount);

        var singly = counts.GroupBy(count => count.Year).OrderBy(year => year.Key).Aggregate((Core.Models.ModelState?)null, model.Advance);

        Assert.Equal(model.Advance(null, counts), singly);
    }

    /// <summary>One census in 2000, and then totals to 2008, of a town whose fertility falls by 3% a year while people move in.</summary>
    /// <param name="yearsAfterCount">How far the end of a year of events lies after that year's count.</param>
    /// <returns>The counts to 2008, and the events of later years too.</returns>
    private static (List<Measurement> Counts, List<Measurement> Events) Simulated(double yearsAfterCount)
    {
        var town = new Town(2e6) { Migration = age => age < 45 ? 0.008 : 0 };
        var (counts, steps) = (town.Table().In("a"), new List<(int Year, double Births, double Deaths)>());
        while (town.Year < 2013)
        {
            town.FertilityFactor *= 0.97;
            counts.AddRange(town.Live(1).In("a"));
            steps.Add((town.Year, town.Births, town.Deaths));
        }

        var events = steps.Zip(steps.Skip(1)).SelectMany(pair => new Measurement[]
        {
            new("a", "births", pair.First.Year, Between(pair.First.Births, pair.Second.Births)),
            new("a", "deaths", pair.First.Year, Between(pair.First.Deaths, pair.Second.Deaths)),
        }).ToList();
        return ([.. counts.Concat(events).Where(one => one.Year <= 2008)], events);

        double Between(double first, double second) => Math.Round(first + (yearsAfterCount * (second - first)));
    }
}
