using Forecaster.Contracts;
using static Forecaster.Core.Tests.Sent;

namespace Forecaster.Core.Tests.Holds;

public class ClashTests
{
    private readonly Sent sent = new Sent().Send(Place("north", "Alpha", "North", 50_000));

    [Fact]
    public void SecondPlaceUnderOneCode_IsHeld_AndChangesNothingOfTheFirst()
    {
        var before = sent["01"].Points;

        var note = Assert.Single(sent.Send(Place("south", "Beta", "South", 70_000)).Receipt.Notes);

        Assert.All(["clash", "Alpha", "Beta", "north"], word => Assert.Contains(word, note));
        Assert.Equal(("Alpha", "held", 10), (sent["01"].Name, sent.Warnings("North"), sent.Holds.Count));
        Assert.Equal(before, sent["01"].Points);
    }

    [Fact]
    public void LaterCountsOfTheSecondPlace_AreHeldToo_ThoughTheyAgree()
    {
        sent.Send(Place("south", "Beta", "South", 70_000))
            .Send(new() { Source = "south", Measurements = Until(2022, "01", 70_100, 70_200) });

        Assert.Equal(Enumerable.Range(2011, 12), sent.HeldYears);
        sent.AssertNear("01", 50_000);
    }

    [Theory]
    [InlineData("south", "Alpha County", 51_000)]
    [InlineData("south", "ALPHA", 70_000)]
    [InlineData("north", "Beta", 70_000)]
    public void AnotherNameOrAnotherSizeAlone_OrOneSource_IsNoClash(string source, string name, double people)
    {
        sent.Send(Place(source, name, "North", people));

        Assert.Equal((name, 0), (sent["01"].Name, sent.Holds.Count));
    }

    private static Submission Place(string source, string name, string parent, double people) => new()
    {
        Source = source,
        Measurements = Steady(2020, "01", people),
        Regions = [new("01") { Name = name, Parent = parent }],
    };
}
