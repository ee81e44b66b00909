namespace Forecaster.Files.Tests.Tables;

/// <summary>Made-up tables of kinds that offices publish, each kind in two wordings.</summary>
public class OfficeTableTests
{
    [Theory]
    [InlineData("Population\nArea,2020\nSuomi,5531\nA,1700\nB,2900\nC,930", "Whole 2020 5531; A 2020 1700; B 2020 2900; C 2020 930")]
    [InlineData(
        "Provinsi,Tahun,Penduduk\nA,2020,410000\nINDONESIA,2020,921000\nB,2020,510000", "A 2020 410000; Whole 2020 921000; B 2020 510000")]
    [InlineData("Population\nArea,2020\nCity,5013\nA,2001\nB,3002", "City 2020 5013; A 2020 2001; B 2020 3002")]
    public void UnderAParent_ARowThatIsTheSumOfTheOthers_IsItsOwnCount(string text, string expected) =>
        Assert.Equal(expected, Reading.Counts(text, Reading.None with { Parent = "Whole" }));

    [Theory]
    [InlineData("Area,Year,Population\n\"Upper\r\nAlder\",2020,5", "Upper Alder 2020 5")]
    [InlineData("region,indicator,year,value,name\n\"Upper\nAlder\",population,2020,5,\"A\nB\"", "Upper Alder=A B 2020 5")]
    [InlineData("Area,Year,Age,Population\nA,2020,0-64,50\nA,2020,65 & over,9\nA,2020,Not stated,1", "A 0-64 2020 50; A 65+ 2020 9")]
    [InlineData("Kreis,Jahr,Alter,Einwohner\nA,2020,<=4,50\nA,2020,unbekannt,1\nA,2020,Y_GT4,9", "A 0-4 2020 50; A 5+ 2020 9")]
    [InlineData("Area,Period,Measles cases\nA,2020,7\nA,2020-Q1,3\nA,2020-Q2,4", "A measles-cases 2020 7")]
    [InlineData("Area,Period,Deaths\nA,2020M01,3\nA,2020M02,4\nA,2020,70", "A deaths 2020 70")]
    [InlineData("Population\nArea,2021.12,2022.12\nA,500,510", "A 2021 500; A 2022 510")]
    [InlineData("Area,Period,Population\nA,2021.06,500\nA,2022.06,510", "A 2021 500; A 2022 510")]
    [InlineData("Area,Year,Births,Deaths,Natural increase\nA,2020,5,7,-2", "A births 2020 5; A deaths 2020 7")]
    [InlineData("Kreis,Jahr,Geburten,Wanderungssaldo\nA,2020,5,-2", "A births 2020 5")]
    [InlineData(
        "Population 2020\nMales\nArea,Count\nA,50\nB,60\n\nFemales\nArea,Count\nA,55\nB,66",
        "A male 2020 50; B male 2020 60; A female 2020 55; B female 2020 66")]
    [InlineData(
        "Population, women\n\nArea,2020\nA,55\nSource: census\n\nPopulation, men\n\nArea,2020\nA,50",
        "A female 2020 55; A male 2020 50")]
    [InlineData("Kreis;Jahr;Einwohner männlich;Einwohner weiblich\nA;2020;50;55", "A male 2020 50; A female 2020 55")]
    [InlineData("Commune;Année;Population hommes;Population femmes\nA;2020;50;55", "A male 2020 50; A female 2020 55")]
    [InlineData(
        "Deaths\nArea,2020,2021\nA,40,< 10\nB,≤5,12",
        "A deaths 2020 40; A deaths 2021 5 estimated; B deaths 2020 3 estimated; B deaths 2021 12")]
    [InlineData("Area,Year,Deaths\nA,2020,<3\nA,2021,14", "A deaths 2020 1 estimated; A deaths 2021 14")]
    [InlineData(
        "Population\nArea,2020,2021\nAlder 1,50,51\nBirch 1 2,60,61\n\n1. Revised.\n2. Enlarged.",
        "Alder 2020 50; Alder 2021 51; Birch 2020 60; Birch 2021 61")]
    [InlineData("Population\nArea,2020\nAlder 1,50\nAlder 2,60\n\n1. Revised.\n2. Enlarged.", "Alder 1 2020 50; Alder 2 2020 60")]
    [InlineData("Population\nArea,2020\nE01 : Alder,50\n0114 : Birch,60", "E01=Alder 2020 50; 0114=Birch 2020 60")]
    [InlineData("region,indicator,year,value,name\n12.0,population,2020,5,A", "12=A 2020 5")]
    [InlineData("Population 2020\nArea,Age 1,Age 2,Age 3\nA,5,6,7", "A 1 2020 5; A 2 2020 6; A 3 2020 7")]
    [InlineData("Deaths\nArea,2020\nA,5\nB,6\nRow total,11", "A deaths 2020 5; B deaths 2020 6")]
    [InlineData(
        ",Population ; Cedar,Population ; Birch\nUnit,000,000\nSeries ID,A1,A2\n2020-06-01,5.5,6",
        "Cedar 2020 5500; Birch 2020 6000")]
    [InlineData(
        "STRUCTURE,ACTION,REF_AREA,TIME_PERIOD,OBS_VALUE,OBS_STATUS\nx,I,A,2019,5,\nx,D,A,2020,,-\nx,D,A,2021,,",
        "A 2019 5; A 2021 withdrawn")]
    public void IsRead(string text, string expected) =>
        Assert.Equal(
            expected, Reading.Counts(text, text.Contains("OBS_VALUE", StringComparison.Ordinal) ? Reading.Population : Reading.None));

    [Theory]
    [InlineData("Measles cases\nArea,2020,2021,2022\nA,0.4,1.2,3.0\nB,12.5,7.1,0.9", "look like rates")]
    [InlineData("Kreis;Jahr;Sterbefälle\nA;2020;10,4\nA;2021;11,2\nB;2020;9,7\nB;2021;9,9", "look like rates")]
    [InlineData("Births\nArea,2020,2021\nA,-40,12\nB,7,-15", "a balance and no count")]
    [InlineData("Deaths\nCause of death: Stroke\n\nArea,2020\nA,5", "not all deaths")]
    [InlineData("Area,Year,Deaths\nA,2020,5\n\nICD-10 Codes: C34 (Lung)", "not all deaths")]
    [InlineData("Deaths\nArea,2021.03,2022.03\nA,50,51", "March")]
    [InlineData("STRUCTURE,ACTION,REF_AREA,TIME_PERIOD,OBS_VALUE\nx,I,A,2019,5\nx,D,B,,", "deletes a whole series")]
    public void IsRefused_EvenWhereUnreadableCellsAreSkipped(string text, string cause) => Assert.Contains(
        cause, Reading.Refusal(text, Reading.None with { SkipUnreadable = true, Indicator = text.StartsWith('S') ? "deaths" : null }));

    [Theory]
    [InlineData("n/k")]
    [InlineData("-9")]
    public void ASum_ThatLacksASkippedPart_IsMissing(string cell) => Assert.Equal(
        "A deaths 2021 9",
        Reading.Counts(
            $"Area,Year,Type,Deaths\nA,2020,x,4\nA,2020,y,{cell}\nA,2021,x,4\nA,2021,y,5",
            Reading.None with { Sum = ["Type"], SkipUnreadable = true }));

    [Fact]
    public void Blanks_AreNoCases_WhereTheUserSaysSo() => Assert.Equal(
        "A deaths 2020 3; A deaths 2021 0; B deaths 2020 0; B deaths 2021 0; C deaths 2020 0; C deaths 2021 4",
        Reading.Counts("Deaths\nArea,2020,2021\nA,3,\nB,,\nC,,4\n\nSource: x,,", Reading.None with { BlankIsZero = true }));

    [Fact]
    public void AnIndicator_NamesTheDeathsBesideAPopulation() => Assert.Equal(
        "A lung-deaths 2020 5; A 2020 900",
        Reading.Counts("Area,Year,Deaths,Population\nA,2020,5,900\n\nICD-10 Codes: C34", Reading.None with { Indicator = "lung-deaths" }));

    [Fact]
    public void ACountrysTotal_ThatLeavesOutATerritory_IsFoundInManyYears()
    {
        var rows = Enumerable.Range(2001, 12).SelectMany(year => Enumerable.Range(1, 12).Select(i => $"S{i},{year},{10_001 + year}")
            .Append($"Island,{year},1501").Append($"Country,{year},{12 * (10_001 + year)}"));

        var counts = Reading.Counts(string.Join('\n', rows.Prepend("State,Year,Population")), Reading.None with { Parent = "Whole" });

        Assert.Contains("Whole 2001 144024", counts);
        Assert.DoesNotContain("Country", counts);
    }

    [Fact]
    public void CasesAndPeople_AreNeverOfferedAsASum() =>
        Assert.DoesNotContain("--sum", Reading.Refusal("country,year,type,count\nA,2020,cases,7\nA,2020,population,900"));
}
