using static Forecaster.Files.Tests.Reading;

namespace Forecaster.Files.Tests.Tables;

public class SpellingTests
{
    [Theory]
    [InlineData("2.062.843", "1.234", "2062843", "1234")]
    [InlineData("1.234", "2.062.843", "1234", "2062843")]
    [InlineData("1,234", "2,062,843", "1234", "2062843")]
    [InlineData("1.234", "12.5", "1.234", "12.5")]
    [InlineData("1.234", "12,5", "1234", "12.5")]
    [InlineData("2 062 843", "1 234", "2062843", "1234")]
    [InlineData("78115 b", "12 (p)", "78115 break", "12 provisional")]
    [InlineData("12e", "12*", "12 estimated", "12 provisional")]
    [InlineData("1234¹", "1 234 1)", "1234", "1234")]
    [InlineData("0", "12 jiwa", "0", "12")]
    public void Values(string first, string second, string firstRead, string secondRead) =>
        Assert.Equal($"A 2020 {firstRead}; B 2020 {secondRead}", Counts($"Region;2020\nA;{first}\nB;{second}", Population));

    [Theory]
    [InlineData("")]
    [InlineData("..")]
    [InlineData("...")]
    [InlineData(":")]
    [InlineData(": z")]
    [InlineData("-")]
    [InlineData("–")]
    [InlineData("x")]
    [InlineData("n/a")]
    public void Missing_IsNeverZero(string mark)
    {
        Assert.Equal("A 2020 5", Counts($"Region,2019,2020\nA,{mark},5", Population));
        Assert.Equal(1, Summary($"region,indicator,year,value\nA,population,2019,{mark}\nA,population,2020,5").Missing);
    }

    [Theory]
    [InlineData("2014 [YR2014]", "")]
    [InlineData("31.12.2014", "")]
    [InlineData("12/31/2014", "")]
    [InlineData("2014-12-31T00:00:00Z", "")]
    [InlineData("1 January 2014", "")]
    [InlineData("Tahun 2014", "")]
    [InlineData("X2014", "")]
    [InlineData("2014.0", "")]
    [InlineData("2014JJ00", "")]
    [InlineData("2014年", "")]
    [InlineData("2014 [note 3]", "")]
    [InlineData("Prel. 2014", " provisional")]
    [InlineData("2014*", " provisional")]
    [InlineData("2014 (e)", " estimated")]
    public void Years(string year, string status)
    {
        Assert.Equal($"A 2013 4; A 2014 5{status}", Counts($"Region;2013;{year}\nA;4;5", Population));
        Assert.Equal($"A 2014 5{status}", Counts($"Region;Year;Count\nA;{year};5", Population));
    }

    [Theory]
    [InlineData("2014-Q1")]
    [InlineData("2014M03")]
    [InlineData("2014/15")]
    [InlineData("2010-2014")]
    [InlineData("March 2014")]
    [InlineData("14")]
    public void Years_NotOneYear(string period) => Assert.Contains(
        $"line 4, column 2: '{period}' is not a year", Refusal($"Region;Year;Count\nA;2012;3\nA;2013;4\nA;{period};5", Population));

    [Theory]
    [InlineData("Jumlah Penduduk (Ribu Jiwa)", 4404300)]
    [InlineData("Bevölkerung in 1000", 4404300)]
    [InlineData("Bevölkerung (in 1 000)", 4404300)]
    [InlineData("Population ('000)", 4404300)]
    [InlineData("Population (x 1000)", 4404300)]
    [InlineData("population_thousands", 4404300)]
    [InlineData("Population, millions", 4404300000)]
    [InlineData("Population (1000s)", 4404300)]
    [InlineData("Population (thous. persons)", 4404300)]
    [InlineData("População (Mil pessoas)", 4404300)]
    [InlineData("Ludność w tys.", 4404300)]
    [InlineData("Население (тыс. человек)", 4404300)]
    [InlineData("人口（単位：千人）", 4404300)]
    [InlineData("인구 (천명)", 4404300)]
    [InlineData("人口(万人)", 44043000)]
    [InlineData("Population (10000 persons)", 44043000)]
    [InlineData("Population (in lakhs)", 440430000)]
    [InlineData("千葉県", 4404.3)]
    [InlineData("Penduduk Kepulauan Seribu", 4404.3)]
    [InlineData("Towns of over 100 thousand", 4404.3)]
    [InlineData("Towns with more than 1000 persons", 4404.3)]
    public void Scales(string text, double value)
    {
        var expected = FormattableString.Invariant($"A 2020 {value}");
        Assert.Equal(expected, Counts($"{text}\nRegion;2020\nA;4404,3", Population));
        Assert.Equal(expected, Counts($"Region;Year;{text}\nA;2020;4404,3", Population));
    }

    [Theory]
    [InlineData("0 år", "0")]
    [InlineData("100+ år", "100+")]
    [InlineData("Y5-9", "5-9")]
    [InlineData("Y5T9", "5-9")]
    [InlineData("15 to 19 years", "15-19")]
    [InlineData("75 tahun ke atas", "75+")]
    [InlineData(">75", "75+")]
    [InlineData("1 bis unter 5", "1-4")]
    [InlineData("Less than 1 year", "0")]
    public void Ages(string age, string read) => Assert.Equal($"A {read} 2020 5", Counts($"Region;Umur;2020\nA;{age};5", Population));

    [Theory]
    [InlineData("Region,2020\nA,abc\nB,5\nC,6", "line 2, column 2: 'abc' is not a number")]
    [InlineData("Region,2020\nB,5\n\nA,abc\nC,6", "line 4, column 2: 'abc' is not a number")]
    [InlineData("Region,2020\nB,5\nC,6\nA,5 m", "line 4, column 2: '5 m' is not a number")]
    [InlineData("Region,2020\nB,5\nA,-5\nC,6", "line 3, column 2: value -5 is outside")]
    [InlineData("Region,2020\nB,5\nA,2,062,843\nC,6", "line 3, column 4: the row has more cells than the header")]
    [InlineData("region,year,value\nB,2020,5\n,2019,7\nC,2020,6", "line 3, column 1: region is missing")]
    [InlineData("region,year,value\nB,2020,5\nA,2120,7\nC,2020,6", "line 3, column 2: year 2120 is outside")]
    [InlineData("region,year,value,status\nB,2020,5,\nA,2020,7,maybe\nC,2020,6,", "line 3, column 4: 'maybe' is not final")]
    public void Unreadable_RefusesUnlessSkipped(string file, string message)
    {
        Assert.Contains(message, Refusal(file, Population));
        Assert.Equal("B 2020 5; C 2020 6", Counts(file, Population with { SkipUnreadable = true }));
    }

    [Fact]
    public void Values_InBothStyles() => Assert.Contains(
        "line 3, column 2: '1,234,567' is not in the number style of '1.234.567' at line 2",
        Refusal("Region;2020\nA;1.234.567\nB;1,234,567", Population));

    [Fact]
    public void Values_PopulationsWithDecimalsAndNoScale()
    {
        var file = $"Region,2020\n{string.Concat(Enumerable.Range(0, 30).Select(i => $"R{i},7752.117\n"))}";
        Assert.Contains("--scale 1000\n", Refusal(file, Population));
        Assert.StartsWith("R0 2020 7752117;", Counts(file, Population with { Scale = 1000 }));
    }

    [Fact]
    public void Values_RateIsNeverInTheThousands() =>
        Assert.Equal("A mortality-rate 2020 1.234", Counts("region,indicator,year,value\nA,mortality-rate,2020,1.234"));
}
