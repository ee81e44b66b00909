using Forecaster.Contracts;
using static Forecaster.Core.Tests.Projection.Province;

namespace Forecaster.Core.Tests.Projection;

public class AssumedTableTests
{
    private const int Target = Origin + 8;

    private static Assumption[] Table => Of()["p"].AsTable(Target, group => group.Age == "0-4" ? 0.85 : 1.04);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void NationalTable_IsMetCellByCell_AndApproachedAlongTheCohorts(bool isCounted)
    {
        var before = Of(isCounted)["p"];
        var table = before.AsTable(Target, group => group.Age == "0-4" ? 0.85 : 1.04);

        var all = Of(isCounted).Assume(table).ByRegion();

        AssertMet(table, all["p"]);
        AssertAddsUp(all.Values);
        Assert.Equal((table.Sum(one => (long)one.Value!.Value), 0), (all["p"].In(Target).Value, all["p"].In(Target).Width()));
        Assert.Equal(1.02, (double)all["p"].Aged("50-54", Origin + 4) / before.Aged("50-54", Origin + 4), 0.003);
        Assert.Equal(0.85, (double)all["p"].In(Target - 1).Change!.Births / before.In(Target - 1).Change!.Births, 0.01);
        Assert.Equal($"it assumes population by sex or age in {Target}", Assert.Single(all["p"].Warnings).Message);
    }

    [Fact]
    public void Table_IsMet_BesideADistrictsTotal_AndADistrictsOwnGroup()
    {
        var own = new Assumption("a", People, Target, 4000) { Age = "0-4" };

        var all = Of().Assume([.. Table, new("b", People, Target, 33_000), own]).ByRegion();

        AssertMet(Table, all["p"]);
        Assert.Equal((33_000, 4000), (all["b"].In(Target).Value, all["a"].Aged("0-4", Target)));
        AssertAddsUp(all.Values);
    }

    [Fact]
    public void TableForEveryYear_IsMetInEach_WithALateDistrict()
    {
        var before = WithLate()["p"];
        Assumption[] tables = [.. before.Points.SelectMany(point => before.AsTable(point.Year, _ => 1 + (0.004 * (point.Year - Origin))))];

        var all = WithLate().Assume(tables).ByRegion();

        AssertMet(tables, all["p"]);
        AssertAddsUp(all.Values);

        static Sent WithLate() => UnderCohort(Of(), District("late", 5000, 1, 0, width: 1, years: 2)).Under("p", "late");
    }

    [Fact]
    public void SomeGroups_LeaveTheOthersAlone_AndMayBeAFactor()
    {
        var before = Of()["p"];

        var after = Of().Assume(new Assumption("p", People, Target, null) { Age = "85+", Factor = 1.2 })["p"];

        // Each of three districts' two sexes is rounded.
        Assert.Equal(1.2 * before.Aged("85+", Target), after.Aged("85+", Target), 6.0);
        Assert.Equal(before.Aged("30-34", Target), after.Aged("30-34", Target), 6.0);
    }

    [Fact]
    public void TablePastTheHorizon_DoesWhatItWouldWithinIt() => Assert.Equal(
        Of().Assume(Table)["a"].Points.Take(3).Select(point => point.Value), Of(horizon: 3)
            .Assume(Table)["a"].Points.Select(point => point.Value));

    [Fact]
    public void Subtotals_AreTakenWhereTheyAgree()
    {
        Assumption[] subtotals =
        [
            new("p", People, Target, Table.Sum(one => one.Value) + 3),
            new("p", People, Target, Table.Where(one => one.Sex == Sex.Male).Sum(one => one.Value)) { Sex = Sex.Male },
        ];

        AssertMet(Table, Of().Assume([.. Table, .. subtotals])["p"]);
    }

    [Theory]
    [InlineData(null, "3-7", 900, "overlap")]
    [InlineData(Sex.Male, null, 900, "add up to more than it")]
    [InlineData(null, null, 200_000, "less than the total")]
    public void TableThatCannotHold_IsRejectedWhole(Sex? sex, string? age, double value, string reason)
    {
        var sent = Of().TryAssume([.. Table, new("p", People, Target, value) { Sex = sex, Age = age }]);

        Assert.Equal(37, sent.Receipt.Rejected.Count(one => one.Reason.Contains(reason)));
        Assert.Equal(Of()["p"].Points, sent["p"].Points);
    }

    [Theory]
    [InlineData(0.001, 0.001)]
    [InlineData(10, 1)]
    public void TableWithASlip_IsHeld_UntilConfirmed(double young, double others)
    {
        var table = Of()["p"].AsTable(Target, group => group.Age == "20-24" ? young : others);

        var held = Of().Assume(table)["p"];

        Assert.Equal(Of()["p"].Points, held.Points);
        Assert.Equal("held", Assert.Single(held.Warnings).Kind);
        AssertMet(table, Of().Assume([.. table.Select(one => one with { Confirmed = true })])["p"]);
    }

    [Fact]
    public void Table_OfARegionWithoutAges_FixesItsTotal()
    {
        var sent = new Sent { Horizon = 10 }.Counts(Sent.Steady(Origin, "p", 110_000)).Assume(Table);

        Assert.Equal(Table.Sum(one => one.Value), sent["p"].In(Target).Value);
        Assert.Contains("only a sum of all the groups", Assert.Single(sent.Receipt.Notes));
    }

    private static void AssertMet(Assumption[] table, ForecastPublished forecast) => Assert.All(table, assumed =>
    {
        var point = forecast.Groups!.Single(one => (one.Sex, one.Age) == (assumed.Sex, assumed.Age)).Points[assumed.Year - Origin - 1];
        Assert.Equal(((long)assumed.Value!.Value, 0), (point.Value, point.Width()));
    });
}
