namespace Forecaster.Files.Tests.Tables;

/// <summary>An example for each rule that tells years from counts, under the rule's name.</summary>
public class RuleTests
{
    [Theory]
    [InlineData("Region,Year,Population\nA,Mid-2008,1517\nA,Mid-2009,1069\n", "A 2008 1517; A 2009 1069")]
    [InlineData("Year,A,B\n1996-07-01,2040,1955\n1997-07-01,3,4\n", "A 1996 2040; B 1996 1955; A 1997 3; B 1997 4")]
    public void IsInColumnOfDates(string text, string counts) => Assert.Equal(counts, Reading.Counts(text, Reading.Population));

    [Theory]
    [InlineData(
        "2004\n\nDistrict,Male,Female\nA,2024,2007\nB,3,4\n",
        "A male 2004 2024; A female 2004 2007; B male 2004 3; B female 2004 4")]
    [InlineData("District,Population,\n(name),2010,2020\nB,3,4\n", "B 2010 3; B 2020 4")]
    [InlineData("District,Population,\nZone,2010,2020\nB,3,4\n", "B 2010 3; B 2020 4")]
    public void FillsHeader(string text, string counts) => Assert.Equal(counts, Reading.Counts(text, Reading.Population));

    [Fact]
    public void LeadsTheCounts() => Assert.Equal(
        "A 2001 1990; A 2002 1995", Reading.Counts("Ev,Population\n2001,1990\n2002,1995\n", Reading.None with { Region = "A" }));

    [Fact]
    public void IsAttributeOfPlaces() => Assert.Contains(
        "which year",
        Reading.Refusal("Town,Founded,Population\nA,1850,700\nB,1902,900\n", Reading.None with { Columns = ["Population"] }));

    [Fact]
    public void Agree()
    {
        Assert.Equal("A 2001 5", Reading.Counts("Region,Year,Tahun,Population\nA,2001,2001,5\n"));
        Assert.Contains("more than one column has years", Reading.Refusal("Region,Year,Tahun,Population\nA,2001,2002,5\n"));
    }

    [Fact]
    public void LastLabel() =>
        Assert.Equal("A 2001 5; B 2001 6", Reading.Counts("Lfd,Region,Year,Zahl\n7,A,2001,5\n8,B,2001,6\n", Reading.Population));

    [Fact]
    public void IsOneRegionsCounts() => Assert.StartsWith(
        "A 2001 5; State 2001 50; A 2002 6", Reading.Counts("Year,A,State\n2001,5,50\n2002,6,60\n2003,7,70\n", Reading.Population));
}
