using static Forecaster.Files.Tests.Reading;

namespace Forecaster.Files.Tests.Tables;

/// <summary>What a table shows by its own arithmetic and marks, in other words than those of the shared files.</summary>
public class EvidenceTests
{
    [Theory]
    [InlineData("Region,2019,2020,2021\nA,5,6 e,7 f\n")]
    [InlineData("Region,2019,,2020,,2021,\nA,5,,6,e,7,f\n")]
    [InlineData("Region,Year,Population\nA,2019,5\nA,2020,6 e\nA,2021 (projected),7\n")]
    [InlineData("Region,2019,2020 (e),2025 (proj.),2030 (proj.)\nA,5,6,7,8\n")]
    [InlineData("Region,2019,2020 (e),2025 (P),2030 (P)\nA,5,6,7,8\n(P) Projected\n")]
    [InlineData("Region,Year,Population\nA,2019,5\nA,2020,6 e\nA,2025*,7\n* Projection\n")]
    [InlineData("Region,2019,2020,2021\nA,5,6 e,7**\n* Provisional; ** Projection\n")]
    [InlineData("Region,Year,Population\nCounts\nA,2019,5\nA,2020,6 e\nProjections\nA,2025,7\n")]
    public void WhatIsMarkedAsProjected_IsPassedOver(string text) =>
        Assert.Equal("A 2019 5; A 2020 6 estimated", Reading.Counts(text, Reading.Population));

    [Fact]
    public void TotalColumn_IsFound_InAnyLanguage()
    {
        const string Text = "Population 2020\nWilaya,Wanaume,Wanawake,Jumla\nA,171,188,359\nB,159,171,330\n";

        Assert.Equal("A 2020 359; B 2020 330", Reading.Counts(Text));
        Assert.Contains("their total too", Reading.Refusal(Text, Reading.None with { Sum = ["columns"] }));
    }

    [Fact]
    public void SubtotalsOfSexes_HeadTheirSections() => Assert.Equal(
        "A male 2019 51; B male 2019 71; A female 2019 53; B female 2019 73",
        Reading.Counts("District,2019\nMales,122\nA,51\nB,71\nFemales,126\nA,53\nB,73\n", Reading.Population));

    [Theory]
    [InlineData("Deaths\nDistrict,Jan 2019,Jan 2020\nA,150,160\nB,250,260\n", null)]
    [InlineData("District,Jan 2019,Jan 2020\nA,150,160\nB,250,260\n", "tb-cases")]
    [InlineData("Kreis,Jahr,Monat,Sterbefälle\nA,2019,Dezember,150\nA,2020,Dezember,160\n", null)]
    public void OneMonthsEvents_AreNoYear(string table, string? indicator) =>
        Assert.Contains("part of a year", Reading.Refusal(table, None with { Indicator = indicator }));

    [Fact]
    public void MistypedIndicator_OfATidyFile_IsNamed_AndNotFilteredOut()
    {
        var refusal = Reading.Refusal("region,indicator,year,value\nA,tb-cases,2019,5\nA,tb-cäses.,2020,6\n");

        Assert.Contains("'tb-cäses.'", refusal);
        Assert.DoesNotContain("--where", refusal);
    }

    private static readonly ReadOptions Cases = None with { Indicator = "x-cases" };

    [Theory]
    [InlineData("Megye,2019,2020\nA,-,4\nB,8,7\nÖsszesen,8,11", "A x-cases 2019 0")]
    [InlineData("Megye,Mind,2019,2020\nA,4,–,4\nB,15,8,7", "A x-cases 2019 0")]
    [InlineData("Region,Year,Count\nA,2019,-\nB,2019,18\nTotal,2019,18\nA,2020,4\nB,2020,7\nTotal,2020,11", "A x-cases 2019 0")]
    [InlineData("Region,2019,2020\nA,-,4\nB,8,7\nTotal,9,11", "A x-cases 2020 4")]
    [InlineData("Region,2019,2020\nA,..,4\nB,8,7\nTotal,8,11", "A x-cases 2020 4")]
    [InlineData("Region,2019,2020\nA,-,4\nB,8,7", "A x-cases 2020 4")]
    public void Dash_IsZero_OnlyWhereTheTotalsProveIt(string file, string first) => Assert.StartsWith(first, Counts(file, Cases));

    [Fact]
    public void Dash_IsNeverAPopulation() =>
        Assert.StartsWith("A 2020 4", Counts("Region,2019,2020\nA,-,4\nB,8,7\nTotal,8,11", Population));

    [Theory]
    [InlineData("Region,2020\nA,100\nB,200\nTotal,330", null, "the total is '330', but the other rows add up to 300")]
    [InlineData("Region,2020\nLand,300\nA,100\nB,200", "P", "its counts were read as those of 'P'")]
    public void TotalsAtOdds_GetANote(string file, string? parent, string note) =>
        Assert.EndsWith(note, Summary(file, Population with { Parent = parent }).Doubts[0]);

    [Theory]
    [InlineData("Region,Year,Typ,Population\nA,2020,Bestand,5\nA,2021,Prognose,6", "A 2020 5")]
    [InlineData("Location,Variant,Year,Population\nA,Estimates,2020,5\nA,Medium,2021,6\nA,High,2021,7", "A 2020 5")]
    [InlineData("Region,Year,Population,Flag\nA,2020,5,\nA,2021,6,f", "A 2020 5")]
    [InlineData("Region,2020,2021 (projection)\nA,5,6", "A 2020 5")]
    [InlineData("Proyeksi Penduduk Menurut Kabupaten\nKabupaten,2025,2026,2030\nA,5,6,7", "A 2025 5")]
    public void Projections_ArePassedOver_WithANote(string file, string counts)
    {
        Assert.Equal(counts, Counts(file, Population));
        Assert.Contains("marks as projected", Assert.Single(Summary(file, Population).Doubts));
    }

    [Theory]
    [InlineData("0114 Upplands Väsby", "0114=0114 Upplands Väsby")]
    [InlineData("990003 1ª Região", "990003=990003 1ª Região")]
    [InlineData("25 de Mayo", "25 de Mayo")]
    public void Key_IsTheSame_WhateverTheOtherRows(string cell, string key)
    {
        Assert.StartsWith($"{key} 2020", Counts($"Region,2020\n{cell},5\nAceh,6\nBali,7", Population));
        Assert.StartsWith($"{key} 2020", Counts($"Region,2020\n{cell},5\n11 Aceh,6\n51 Bali,7", Population));
        Assert.StartsWith($"{cell} 2020", Counts($"Region,2020\n{cell},5", Population with { WholeNames = true }));
    }

    [Theory]
    [InlineData("Region,≤2015,2016,2017\nA,9,1,2")]
    [InlineData("Region,before 2015,2016,2017,2018+\nA,9,1,2,9")]
    [InlineData("Region,Year,Count\nA,<2015,9\nA,2016,1\nA,2017,2")]
    public void OpenEndedYears_AreNone(string file) => Assert.Equal("A x-cases 2016 1; A x-cases 2017 2", Counts(file, Cases));

    [Theory]
    [InlineData("Region,Jan,Jul\nA,100,110", "columns")]
    [InlineData("Region,I. nev,II. nev,III. nev\nA,1000,1004,1010\nB,500,499,498", "columns")]
    [InlineData("Region,Bulan,Population\nA,Januari,100\nA,Juli,110", "Bulan")]
    public void People_AreNeverAddedOverTime_ButCasesAre(string file, string sum)
    {
        Assert.Contains("several dates", Refusal(file, Population with { Sum = [sum], Year = 2020 }));
        Assert.StartsWith("A x-cases 2020", Counts(file.Replace("Population", "Count"), Cases with { Sum = [sum], Year = 2020 }));
    }

    [Fact]
    public void OneOfTwoHalves_IsNotThePopulation_InAnyLanguage()
    {
        const string File = "Region,Year,Jinsia,Population\nA,2020,Wanaume,480\nA,2020,Wanawake,510";

        Assert.EndsWith("--sum Jinsia", Refusal(File, None with { Where = ["Jinsia=Wanawake"] }));
        Assert.Equal("A 2020 990", Counts(File, None with { Sum = ["Jinsia"] }));
        Assert.Equal("A 2020 990", Counts($"{File}\nA,2020,Jumla,990", None with { Where = ["Jinsia=Jumla"] }));
    }

    [Fact]
    public void SameMonthOfEveryYear_IsAYearOfPeople_ButNotOfCases()
    {
        const string File = "Region,Period,Value\nA,2020M07,5\nA,2021M07,6";

        Assert.Equal("A 2020 5; A 2021 6", Counts(File, Population));
        Assert.Contains("is not a year", Refusal(File, Cases));
        Assert.Contains("is not a year", Refusal($"{File}\nA,2022M01,7", Population));
    }

    [Theory]
    [InlineData("Hommes", "85 ans ou plus", "male 85+")]
    [InlineData("Mujeres", "De 5 a 9 años", "female 5-9")]
    [InlineData("Homens", "80 anos ou mais", "male 80+")]
    [InlineData("Donne", "100 anni e più", "female 100+")]
    [InlineData("mężczyźni", "85 lat i więcej", "male 85+")]
    [InlineData("Vrouwen", "95 jaar en ouder", "female 95+")]
    public void SexesAndAges_AreReadInEuropesLanguages(string sex, string age, string group) =>
        Assert.Equal($"A {group} 2020 5", Counts($"Region,Sex,Age,Year,Population\nA,{sex},{age},2020,5"));
}
