using System.IO.Compression;
using System.Text;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Demography;
using Forecaster.Files.Ages;

namespace Forecaster.Files.Tests.Ages;

/// <summary>In the tables here, | ends a line.</summary>
public class AgeFileTests
{
    [Theory]
    [InlineData("age,person_years,fertility|20,495000,0.1|25,490000,0.05")]
    [InlineData("Table 3||Age group;Person-years (nLx);ASFR|25–29;490.000;0,05|20 to 24 years;495.000;0,1|Total;985.000;0,15|Source: BPS")]
    [InlineData("x\t₅Lₓ\tFertility per 1,000 women\tlx|2E+01\t4.95\t100\t1|25.0\t4.9\t50\t1")]
    [InlineData("Umur,Lx,Wanita (ribu),Kelahiran|20-24,\"495,000\",2.5,250|25-29,490000,2,100")]
    public void Read_OtherSpellings_GiveTheSameTable(string text)
    {
        var rows = Open(text).Read(columns => new AgeTable(columns, femaleShare: 0.5)).Rows;

        Assert.Equal(["20-24", "25-29"], rows.Select(row => $"{row.Age}"));
        Assert.Equal([0.2475, 0.1225], rows.Select(row => Math.Round(row.NetMaternity, 12)));
    }

    [Theory]
    [InlineData("0 1 5 10", "0 1-4 5-9 10-14")]
    [InlineData("0 1 2 3 4 5 10", "0 1 2 3 4 5-9 10-14")]
    [InlineData("48 49 50", "48 49 50")]
    [InlineData("<1 1-4 5-9", "0 1-4 5-9")]
    [InlineData("75 80 85", "75-79 80-84 85+")]
    [InlineData("55-59 ≥60", "55-59 60+")]
    [InlineData("99 100", "99 100+")]
    public void Ages_AreToldFromTheirNeighbours(string labels, string groups) =>
        Assert.Equal(
            groups, string.Join(' ', Open($"age,mx|{string.Join('|', labels.Split(' ').Select(age => $"{age},0.1"))}").Columns.Ages));

    [Fact]
    public void Blanks_OutsideChildbearing_AreNoBirthsAndUnknownWomen()
    {
        var columns = Open("age,mx,women,births|5,0.1,,|10,0.1,,-|15,0.1,40,2").Columns;

        Assert.Equal([0, 0, 0.05], columns.PerWoman(columns.Births, "births")!);
        Assert.Equal([double.NaN, double.NaN, 40], columns.Women!);
    }

    [Fact]
    public void Columns_OneForEachSex_TheChosenIsReadAndTheOtherNamed()
    {
        var file = Open("age,mx_female,mx_male|0,0.01,0.02", Sex.Male);

        Assert.Equal([0.02], file.Columns.DeathRates!);
        Assert.Equal(["columns passed over: 'mx_female'"], file.Notes);
    }

    [Theory]
    [InlineData("age,Lx,maternity|15,4.9,0.1|20,4.8,0.1|30,4.7,0.1", "ages 25-29 are missing")]
    [InlineData("age,Lx,maternity|20,0.9,0.1|21,0.9,0.1|23,0.9,0.1", "age 22 is missing")]
    [InlineData("age,Lx,maternity|15-19,4.9,0.1|18-22,4.8,0.1", "ages 15-19 and 18-22 overlap")]
    [InlineData("age,Lx,maternity|15,4.9,0.1|15,4.8,0.1", "line 3: age 15 is given twice, first on line 2")]
    [InlineData("age,Lx,maternity|20-29,9.8,0.1", "age 20-29 does not fit")]
    [InlineData("age,Lx,maternity|15,4.8,0.1|20,4.9,0.1", "person_years rises from age 15-19 to 20-24")]
    [InlineData("age,Lx,maternity|15,5.4,0.1|20,4.9,0.1", "person_years of 5.4 at age 15-19 cannot be")]
    [InlineData("age,Lx,fertility|15,4.9,45|20,4.8,120", "45 births a woman a year at age 15-19 cannot be")]
    [InlineData("age,Lx,fertility|0,4.9,0.1", "there cannot be births at age 0-4")]
    [InlineData("age,Lx,fertility|15,4.9,-0.1", "line 2, column 3: fertility '-0.1' cannot be negative")]
    [InlineData("age,Lx,fertility|15,4.9,0.1|20,4.8,", "fertility is missing at age 20-24")]
    [InlineData("age,Lx,fertility|15,4.9,#DIV/0!", "'#DIV/0!' is not a number")]
    [InlineData("age,Lx,fertility|15,4.9,0", "there are no births")]
    [InlineData("age,Lx,fertility|15,4,9,0,1", "the row has 5 cells")]
    [InlineData("age,Lx,fertility|Oct-14,4.9,0.1", "age 'Oct-14' must look like")]
    [InlineData("age,Lx,births|15,4.9,7", "births needs a column of women")]
    [InlineData("age,Lx,births,women|15,4.9,7,0", "age 15-19 has births but no women")]
    [InlineData("age;Lx;births;women|15;4.912;7;90", "'4.912' can be read two ways")]
    [InlineData("age;Lx;fertility|15;4.9;0,1", "has another decimal mark")]
    [InlineData("age,mx,fertility|15,0.001,0.1", "ages 0-14 are missing: death rates start at birth")]
    [InlineData("age,mx,fertility|0,12,0", "12 deaths a person a year at age 0-4 cannot be")]
    [InlineData("age,fertility|15,0.1", "give person_years or death_rate")]
    [InlineData("age,Lx|15,4.9", "give births, fertility or maternity")]
    [InlineData("age,asfr,fertility|15,0.1,0.2", "'asfr' and 'fertility' give the same thing")]
    [InlineData("region,year,value|a,2020,1", "there is no age table")]
    public void Read_ABadTable_IsRefusedWithTheFileAndTheCause(string text, string cause)
    {
        var message = Assert.Throws<InputException>(() => Open(text).Read(columns => new AgeTable(columns, 0.5))).Message;

        Assert.Contains("ages.csv", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void Sheets_SeveralWithTables_OneMustBeChosen()
    {
        using var folder = new TempFolder();
        using (var archive = ZipFile.Open(folder["ages.zip"], ZipArchiveMode.Create))
        {
            archive.CreateEntryFromFile(folder.Write("cover", "Life tables"), "cover.csv");
            archive.CreateEntryFromFile(folder.Write("a", "age,mx\n0,0.01"), "a.csv");
            archive.CreateEntryFromFile(folder.Write("b", "age,mx\n0,0.02"), "b.csv");
        }

        var refusal = Assert.Throws<InputException>(() => new AgeFile(folder["ages.zip"], Reading.None, Sex.Female));

        Assert.Contains("'a.csv', 'b.csv' each have an age table; pick one with --sheet", refusal.Message);
        Assert.Equal([0.02], new AgeFile(folder["ages.zip"], Reading.None with { Sheets = ["b.csv"] }, Sex.Female).Columns.DeathRates!);
    }

    private static AgeFile Open(string text, Sex sex = Sex.Female)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["ages.csv"], text.Replace("|", "\r\n", StringComparison.Ordinal), Encoding.Unicode);
        return new AgeFile(folder["ages.csv"], Reading.None, sex);
    }
}
