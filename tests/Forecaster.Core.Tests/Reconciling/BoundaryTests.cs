using Forecaster.Contracts;
using Forecaster.Core.Tests.Models.Cohort;
using static Forecaster.Core.Tests.Sent;

namespace Forecaster.Core.Tests.Reconciling;

public class BoundaryTests
{
    public static TheoryData<bool, bool, int> Redrawings =>
        new MatrixTheoryData<bool, bool, int>([true, false], [true, false], [2020, 2021]);

    [Theory]
    [MemberData(nameof(Redrawings))]
    public void MergerOrSplit_DeclaredOrNot_IsCountedOnce(bool isMerger, bool isDeclared, int lastYear)
    {
        (string Region, double People)[] old = isMerger ? [("A", 10_800), ("B", 5400)] : [("AB", 16_200)];
        (string Region, double People)[] fresh = isMerger ? [("AB", 16_500)] : [("A", 11_000), ("B", 5500)];
        var sent = Family(Steady(lastYear, "C", 20_000))
            .Counts(old.SelectMany(one => Steady(2019, one.Region, one.People)))
            .Counts(fresh.SelectMany(one => Steady(lastYear, one.Region, one.People).Where(count => count.Year >= 2020)));

        sent = isDeclared ? sent.Regions([.. old.Select(one => Ended(one.Region, [.. fresh.Select(next => next.Region)]))]) : sent;

        sent.AssertNear("P", 36_500);
        Assert.Equal((isDeclared ? "" : "boundary", 5), (sent.Warnings("P"), sent["P"].Points.Count));
        Assert.Equal(!isDeclared, sent.Forecasts().Exists(forecast => forecast.Region == old[0].Region));
    }

    [Fact]
    public void Split_OfWhichOnlyOnePartHasReported_KeepsTheOldRegion()
    {
        var sent = Family([.. Steady(2020, "C", 20_000), .. Steady(2019, "AB", 16_200), .. Until(2020, "B", 5500)]);

        sent.AssertNear("P", 36_200);
        Assert.Equal("boundary", sent.Warnings("P"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NeighbourThatIsTakenIn_IsCountedOnce(bool isDeclared)
    {
        var sent = Family(
            [.. Steady(2020, "C", 20_000), .. Steady(2019, "A", 10_800), .. Steady(2019, "B", 5400), .. Until(2020, "A", 16_500)]);

        sent = isDeclared ? sent.Regions(Ended("B", "A")) : sent;

        sent.AssertNear("P", 36_500);
        Assert.Equal(isDeclared ? "" : "flagged;boundary", sent.Warnings("P"));
    }

    [Fact]
    public void LateChild_BesideOneThatWasCutFromAnother_IsStillCounted()
    {
        var sent = Family(
            [.. Steady(2019, "C", 20_000), .. Steady(2019, "A", 16_200), .. Until(2020, "A", 11_000), .. Until(2020, "B", 5500)]);

        sent.AssertNear("P", 36_500);
        Assert.DoesNotContain("boundary", sent.Warnings("P"));
    }

    [Theory]
    [InlineData("B", 2020, "boundary")]
    [InlineData("A", 2025, "stale;partial")]
    public void MistypedCodeOrYear_BesideTheRightCounts_LeavesAWarningOnTheSum(string region, int year, string warnings)
    {
        var sent = Family([.. Steady(2020, "C", 40_000), .. Steady(2020, "A", 10_800), .. Until(year, region, 10_800)]);

        Assert.Equal(warnings, sent.Warnings("P"));
    }

    [Fact]
    public void EndedRegion_WhoseSuccessorHasNoCountYet_StaysInTheSum_WithAWarning()
    {
        var sent = Family([.. Steady(2019, "C", 20_000), .. Steady(2019, "A", 10_800)]).Regions(Ended("A", "AB"), Ended("B", "AB"));

        sent.AssertNear("P", 30_800);
        Assert.Equal(("boundary", Fit.NotCovered), (sent.Warnings("P"), sent["P"].Reconciliation!.WithChildren));
        Assert.Equal(["C", "P"], sent.Forecasts().Select(one => one.Region));
    }

    [Fact]
    public void Successor_WhosePastWasSentAgainOnTheNewBoundaries_IsCountedOnce()
    {
        var sent =
            Family([.. Steady(2019, "C", 20_000), .. Steady(2019, "A", 10_800), .. Steady(2019, "B", 5400), .. Steady(2019, "AB", 16_200)])
            .Regions(Ended("A", "AB"), Ended("B", "AB"));

        sent.AssertNear("P", 36_200);
        Assert.Equal("", sent.Warnings("P"));
    }

    [Theory]
    [InlineData("P", "P")]
    [InlineData("Q", null)]
    public void Successor_TakesTheParentThatItsPredecessorsShare(string parentOfB, string? expected)
    {
        var sent = new Sent().Counts([.. Steady(2019, "A", 10_800), .. Steady(2019, "B", 5400), .. Until(2020, "AB", 16_500)])
            .Under("P", "A").Regions(Ended("A", "AB"));
        Assert.Equal("P", sent["AB"].Parent);

        sent.Under(parentOfB, "B").Regions(Ended("B", "AB"));

        Assert.Equal(expected, sent["AB"].Parent);
        Assert.Equal("R", sent.Under("R", "AB")["AB"].Parent);
    }

    [Fact]
    public void RegionsThatSucceedEachOtherOrTheirParent_MakeNoCycle()
    {
        var sent =
            Family([.. Steady(2019, "A", 10_800), .. Steady(2019, "B", 5400), .. Steady(2019, "C", 20_000), .. Steady(2019, "AB", 900)])
            .Regions(Ended("A", "B"), Ended("B", "A"), Ended("AB", "P"));

        Assert.Equal((null, "boundary"), (sent["P"].Parent, sent.Warnings("P")));
    }

    [Fact]
    public void NewCode_UnderCohort_KeepsItsAges_ThoughItSendsOnlyATotal()
    {
        var town = new Town(50_000);
        var sent = Projection.Province.UnderCohort(new Sent(), town.Table().In("a"));
        var before = sent["a"];

        sent.Regions(new RegionDescription("a") { EndedIn = town.Year, Successors = ["b"] })
            .Counts(new Measurement("b", "population", town.Year + 1, before.Points[0].Value));

        Assert.Equal("cohort", sent["b"].Model);
        Assert.All(sent["b"].Groups!.Zip(before.Groups!), group =>
            Assert.Equal(group.Second.Points[1].Value, group.First.Points[0].Value, 2 + (0.03 * group.Second.Points[1].Value)));
    }

    [Fact]
    public void ChildrenOfAnEndedRegion_ThatGoOn_AreMissedInTheSumAbove()
    {
        var sent = Family([.. Steady(2020, "C", 20_000), .. Steady(2020, "a1", 10_800)]).Under("A", "a1").Regions(Ended("A"));

        Assert.Equal("partial", sent.Warnings("P"));
    }

    [Theory]
    [InlineData("auto", 1.03)]
    [InlineData("auto", 0.98)]
    [InlineData("logistic-linear", 1.03)]
    public void Successor_StartsFromItsPredecessorsGrowth(string model, double growth)
    {
        var past = Enumerable.Range(0, 15).Select(year => Math.Round(100_000 * Math.Pow(growth, year))).ToArray();
        var sent = new Sent().Counts([.. Until(2019, "A", past), .. Until(2019, "B", past), .. Until(2020, "AB", 150_000)])
            .Send(new() { Regions = [Ended("A", "AB"), Ended("B", "AB")], Models = [new("AB", null, model)] });

        Assert.Equal(growth, sent["AB"].Points[0].Value / 150_000.0, 0.006);
        Assert.Equal("A, B", sent["AB"].Details!["predecessors"]);
    }

    [Fact]
    public void SuccessorsFirstCount_WithADigitTooMany_IsHeld()
    {
        var sent = new Sent().Counts([.. Steady(2019, "A", 16_200), .. Until(2020, "AB", 165_000)]).Regions(Ended("A", "AB"));

        sent.AssertNear("AB", 16_200);
        Assert.Equal("held", sent.Warnings("AB"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void SeriesThatEndedLongAgo_IsStale_UntilItIsDeclaredEnded(bool hasParent)
    {
        var sent = new Sent().Counts([.. Steady(1990, "A", 900), .. Steady(2023, "B", 5400), .. Steady(2024, "C", 20_000)]);
        sent = hasParent ? sent.Under("P", "A", "B", "C") : sent;

        Assert.Equal(["stale", "", "", .. hasParent ? ["stale"] : Array.Empty<string>()],
            sent.Forecasts().Select(one => sent.Warnings(one.Region)));
        Assert.All(sent.Regions(new RegionDescription("A") { EndedIn = 1990 }).Forecasts(), one => Assert.Empty(one.Warnings));
        Assert.Equal("stale", sent.Regions(new RegionDescription("A") { EndedIn = 0 }).Warnings("A"));
    }

    [Theory]
    [InlineData(null, "B", "need an endedIn")]
    [InlineData(2062, "B", "outside the limits")]
    [InlineData(2019, " a ", "its own successor")]
    [InlineData(2019, "", "successor is missing")]
    public void BadEnd_IsRejected(int? year, string successor, string reason)
    {
        var receipt = new Sent().TrySend(new() { Regions = [new("A") { EndedIn = year, Successors = [successor] }] }).Receipt;

        Assert.Contains(reason, Assert.Single(receipt.Rejected).Reason);
    }

    private static Sent Family(Measurement[] counts) => new Sent().Counts(counts).Under("P", "A", "B", "AB", "C");

    private static RegionDescription Ended(string region, params string[] successors) =>
        new(region) { EndedIn = 2019, Successors = successors };
}
