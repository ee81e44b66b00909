using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Tests.Counts;

public class CountRulesTests
{
    [Theory]
    [InlineData("Jember", " JEMBER ")]
    [InlineData("Malm\u00f6", "MALMO\u0308")]
    [InlineData("Gießen", "GIESSEN")]
    [InlineData("Βόλος", "ΒΌΛΟΣ")]
    [InlineData("ab", "\u00a0ＡＢ")]
    public void RegionKey_OneRegion(string one, string other) => Assert.Equal(RegionKey.Of(one), RegionKey.Of(other));

    [Theory]
    [InlineData("007", "7")]
    [InlineData("Habo", "Håbo")]
    public void RegionKey_TwoRegions(string one, string other) => Assert.NotEqual(RegionKey.Of(one), RegionKey.Of(other));

    [Theory]
    [InlineData(" ", "population", 2020, 1.0, "region is missing")]
    [InlineData("a\nb", "population", 2020, 1.0, @"'a\u000ab' has a control character")]
    [InlineData("a", "TB cases", 2020, 1.0, "lower-case slug")]
    [InlineData("a", "tb.#", 2020, 1.0, "lower-case slug")]
    [InlineData("a", "population", 1499, 1.0, "1500 to 2027")]
    [InlineData("a", "population", 2028, 1.0, "1500 to 2027")]
    [InlineData("a", "population", 2020, null, "value is missing")]
    [InlineData("a", "population", 2020, -1.0, "0 to 10^12")]
    [InlineData("a", "population", 2020, 1e12 + 1, "0 to 10^12")]
    [InlineData("a", "population", 2020, double.NaN, "0 to 10^12")]
    public void Measurement_Invalid(string region, string indicator, int year, double? value, string reason) =>
        Assert.Contains(reason, MeasurementRules.Fault(new(region, indicator, year, value), lastYear: 2027));

    [Fact]
    public void Region_LengthIsInCharacters()
    {
        Assert.Null(RegionKey.Fault(string.Concat(Enumerable.Repeat("𠮷", 200))));
        Assert.Contains("limit of 200", RegionKey.Fault(new string('a', 201)));
    }

    [Theory]
    [InlineData("37", "37")]
    [InlineData(" 0 - 4 ", "0-4")]
    [InlineData("85+", "85+")]
    [InlineData("4-0", null)]
    [InlineData("-4", null)]
    [InlineData("151", null)]
    [InlineData("0-4+", null)]
    public void AgeGroup_Parse(string text, string? expected) =>
        Assert.Equal(expected, AgeGroup.TryParse(text, out var group) ? group.ToString() : null);

    [Theory]
    [InlineData("f:=1 m:=2", 3.0)]
    [InlineData(":0-14=1 :15+=2", 3.0)]
    [InlineData("f:0-14=1 f:15+=2 m:=4", 7.0)]
    [InlineData(":=10 f:=1 m:=2", 10.0)]
    [InlineData(":0=1 :0-4=5 :5+=10", 15.0)]
    [InlineData(":0-4=1 :5-9=2 :5+=10 :10+=8", 11.0)]
    [InlineData("f:=1", null)]
    [InlineData(":0-14=1 :20+=2", null)]
    [InlineData(":0-14=1 :15-64=2", null)]
    public void Total_NeedsEverybodyOnce(string groups, double? expected)
    {
        var counts = groups.Split(' ').Select(group => group.Split(':', '='))
            .Select(parts => new Count("population", 2020, int.Parse(parts[2], provider: null))
            {
                Sex = parts[0] switch { "f" => Sex.Female, "m" => Sex.Male, _ => null },
                Age = AgeGroup.TryParse(parts[1], out var age) ? age : null,
            })
            .ToArray();
        Array.Sort(counts, Count.CompareCells);

        Assert.Equal(expected, new YearCounts(counts).Total("population")?.Value);
    }
}
