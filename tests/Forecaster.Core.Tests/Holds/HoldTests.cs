using Forecaster.Contracts;
using static Forecaster.Core.Tests.Sent;

namespace Forecaster.Core.Tests.Holds;

public class HoldTests
{
    private static readonly Measurement[] Town = Steady(2019, "town", 10_000);

    // Each list ends in 2020.
    [Theory]
    [InlineData(new double[] { 10_000, 10_100, 102_000 }, new[] { 2020 })]
    [InlineData(new double[] { 10_000, 10_100, 1020 }, new[] { 2020 })]
    [InlineData(new double[] { 10_000, 10_100, 10.2 }, new[] { 2020 })]
    [InlineData(new double[] { 10_000, 10_100, 0 }, new[] { 2020 })]
    [InlineData(new double[] { 100, 100, 10 }, new[] { 2020 })]
    [InlineData(new double[] { 8, 8, 0.008 }, new[] { 2020 })]
    [InlineData(new double[] { 10_000, 102_000 }, new[] { 2020 })]
    [InlineData(new double[] { 10_000, 101_000, 10_200 }, new[] { 2019 })]
    [InlineData(new double[] { 10_000, 10_000, 101_000, 10.2 }, new[] { 2019, 2020 })]
    [InlineData(new double[] { 100_000, 10_100, 10_200 }, new[] { 2018 })]
    [InlineData(new double[] { 10_000, 10_000, 10.1, 10.2, 10_300 }, new[] { 2018, 2019 })]
    [InlineData(new double[] { 10_000, 10_100, 102_000, 103_000 }, new int[0])]
    [InlineData(new double[] { 10_000, 10_100, 11_200 }, new int[0])]
    [InlineData(new double[] { 30_000, 30_100, 20_000 }, new int[0])]
    [InlineData(new double[] { 3, 2, 14, 0 }, new int[0])]
    public void Line_HasJustItsSlipsHeld(double[] values, int[] held) =>
        Assert.Equal(held, new Sent().Counts(Until(2020, "town", values)).HeldYears);

    [Theory]
    [InlineData("auto")]
    [InlineData("logistic-linear")]
    public void HeldYear_IsStillTheOrigin_AndIsTakenAsMissing(string model)
    {
        var sent = new Sent().Send(new() { Measurements = Town, Models = [new("town", null, model)] });
        var without = sent["town"];

        var with = sent.Counts(Until(2020, "town", 102_000))["town"];

        Assert.Equal((2020, 5, "held"), (with.Origin, with.Points.Count, sent.Warnings("town")));
        Assert.Equal(without.Points.Skip(1), with.Points.SkipLast(1));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(10)]
    public void YearsSentAgainInThousands_AreHeld_AndKeepWhatTheyRevised(int years)
    {
        var sent = new Sent().Counts(Town);
        var before = sent["town"].Points;

        sent.Counts(InThousands(Town.TakeLast(years))).Counts(InThousands(Town.TakeLast(years), 1001));

        Assert.Equal(Enumerable.Repeat<double?>(10_000, years), sent.Holds.Select(hold => hold.Kept));
        Assert.Equal(before, sent["town"].Points);
        Assert.Empty(sent.Counts(Town).Holds);
    }

    [Fact]
    public void HistoryInThousands_WithANewYear_IsHeldWhole()
    {
        var sent = new Sent().Counts(Town).Counts(InThousands([.. Town, .. Until(2020, "town", 10_100)]));

        Assert.Equal(Enumerable.Range(2010, 11), sent.HeldYears);
        sent.AssertNear("town", 10_000);
    }

    [Fact]
    public void CorrectionsOfMostYears_AreNotHeld()
    {
        var sent = new Sent().Counts(Until(2018, "town", 10_000)).Counts(Until(2020, "town", 10.1, 10.2));

        Assert.Empty(sent.Counts(Until(2020, "town", 10_100, 10_200)).Holds);
    }

    [Fact]
    public void TwoYearsInThousands_Agree_ButAreNotPublishedAsSound() =>
        Assert.Equal("flagged", new Sent().Counts([.. Town, .. Until(2021, "town", 10.1, 10.2)]).Warnings("town"));

    [Theory]
    [InlineData(true, MeasurementStatus.Final, 102_000, "")]
    [InlineData(false, MeasurementStatus.Break, 102_000, "")]
    [InlineData(false, MeasurementStatus.Break, 10.2, "held")]
    public void CountThatTheOfficeExplains_IsUsed(bool confirmed, MeasurementStatus status, double value, string warnings)
    {
        var sent = new Sent().Counts([.. Town, new("town", "population", 2020, value) { Confirmed = confirmed, Status = status }]);

        Assert.Equal(warnings, sent.Warnings("town"));
        Assert.Equal(1, sent["town"].Points[0].Value / (warnings == "" ? value : 10_000), 0.1);
    }

    [Fact]
    public void WithHoldingOff_EveryCountIsUsed_AndTheForecastSaysSo()
    {
        var forecast = Assert.Single(new Sent().Counts([.. Town, .. Until(2020, "town", 102_000)]).Forecasts(isHolding: false));

        Assert.Equal("flagged", Assert.Single(forecast.Warnings).Kind);
        Assert.InRange(forecast.Points[0].Value, 90_000, 120_000);
    }

    [Fact]
    public void Outbreak_IsNeverHeld_AndIsFlaggedUpToTheSum()
    {
        var sent = new Sent().Counts(Until(2020, "town", 40, 45, 900).Select(count => count with { Indicator = "measles" }))
            .Under("province", "town").Under("country", "province");

        Assert.Empty(sent.Holds);
        Assert.All(["town", "province", "country"], region => Assert.Equal("flagged", sent.Warnings(region)));
    }

    [Fact]
    public void OneGroupWithADigitTooMany_IsHeldAlone()
    {
        var groups = from count in Town
                     from sex in new[] { Sex.Female, Sex.Male }
                     select count with { Sex = sex, Value = count.Year == 2019 && sex == Sex.Male ? 50_000 : 5000 };

        var sent = new Sent().Counts(groups);

        Assert.Equal((2019, Sex.Male), sent.Holds.Select(hold => (hold.Year, hold.Sex)).Single());
        sent.AssertNear("town", 10_000);
    }

    [Fact]
    public void FirstYearBySex_InThousands_IsHeldByItsSum()
    {
        var sent = new Sent()
            .Counts([.. Town, .. new[] { Sex.Female, Sex.Male }.Select(sex => Until(2020, "town", 5.05)[0] with { Sex = sex })]);

        Assert.Equal([2020, 2020], sent.Holds.Select(hold => hold.Year));
    }

    // The town had 10,000 and its neighbour 200,000.
    [Theory]
    [InlineData(60_000, 150_000, null, false)]
    [InlineData(60_000, 200_000, null, true)]
    [InlineData(200_000, 10_000, null, true)]
    [InlineData(60_000, null, 210_000, true)]
    [InlineData(100_000, 200_000, 300_000, true)]
    [InlineData(19_000, 200_000, 210_000, true)]
    [InlineData(19_000, 200_000, 219_000, false)]
    [InlineData(19_000, 200_000, null, false)]
    public void Family_ClearsATransfer_AndShowsUpASlip(int town, int? neighbour, int? parent, bool isHeld)
    {
        var sent = new Sent().Under("province", "town", "city")
            .Counts([.. Town, .. Steady(2019, "city", 200_000), .. Until(2020, "town", town)]);
        sent = neighbour is null ? sent : sent.Counts(Until(2020, "city", neighbour.Value));
        sent = parent is null ? sent : sent.Counts([.. Steady(2019, "province", 210_000), .. Until(2020, "province", parent.Value)]);

        Assert.Equal(isHeld, sent.Holds.Exists(hold => hold.Region == "town"));
    }

    [Fact]
    public void ParentsOwnCount_ClearsAHistoryThatWasFirstSentInThousands()
    {
        var sent = new Sent().Under("province", "town", "city")
            .Counts([.. InThousands(Town), .. Steady(2019, "city", 200_000)]).Counts(Town);
        Assert.Equal(10, sent.Holds.Count);

        Assert.Empty(sent.Counts(Steady(2019, "province", 210_000)).Holds);
    }

    [Fact]
    public void ChildFarLargerThanItsParent_IsFlagged_AndSoIsTheParent()
    {
        var sent = new Sent().Under("province", "town").Counts([.. Town, .. Steady(2019, "province", 210)]);

        Assert.Equal(("flagged", "flagged"), (sent.Warnings("town"), sent.Warnings("province")));
    }

    [Fact]
    public void CountedParent_OfAHeldChild_StillAddsUp_AndSaysSo()
    {
        var sent = new Sent().Under("province", "town", "city")
            .Counts([.. Town, .. Until(2020, "town", 102_000), .. Steady(2020, "city", 200_000), .. Steady(2020, "province", 210_000)]);

        Assert.Equal((Fit.AddsUp, "held", ""),
            (sent["province"].Reconciliation!.WithChildren, sent.Warnings("province"), sent.Warnings("city")));
        Assert.Equal(sent["province"].Points[4].Value, sent["town"].Points[4].Value + sent["city"].Points[4].Value);
    }

    private static IEnumerable<Measurement> InThousands(IEnumerable<Measurement> counts, double unit = 1000) =>
        counts.Select(count => count with { Value = count.Value / unit });
}
