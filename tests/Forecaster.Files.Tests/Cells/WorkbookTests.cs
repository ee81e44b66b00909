using System.Buffers.Binary;
using System.IO.Compression;
using static Forecaster.Files.Tests.Cells.Workbooks;
using static Forecaster.Files.Tests.Reading;

namespace Forecaster.Files.Tests.Cells;

public class WorkbookTests
{
    private static readonly string Counted = Sheet([["Region", 2020], ["A", 10]]);

    [Fact]
    public void Xlsx_CoverTitleMergedHeaderAndDates()
    {
        var table = Sheet(
            [
                [null, "Table 1. Population by district"],
                [],
                [null, "Code", "District", "Population (thousands)"],
                [null, null, null, new DateTime(2019, 12, 31), new DateTime(2020, 12, 31)],
                [null, "<c r='B5' s='2'><v>7</v></c>", "Alp", 1.234, "<c r='E5' t='e'><v>#N/A</v></c>"],
                [],
                [null, "Source: the office"],
            ],
            merged: "D3:E3");
        Assert.Equal("0007=Alp 2019 1234", Counts(Xlsx(("Cover", Sheet([["Yearbook"], ["Edition", 3], ["Pages", 120]])), ("Data", table))));
    }

    [Fact]
    public void Xlsx_LabelMergedDownwards() => Assert.Equal(
        "A 2019 1; A 2020 2; B 2020 3; C 2020 4",
        Counts(Xlsx(("S", Sheet(
            [["Region", "Year", "Population"], ["A", 2019, 1], [null, 2020, 2], ["B", 2020, 3], ["C", 2020, 4]], "A2:A3")))));

    [Fact]
    public void Xlsx_CountMergedDownwards() => Assert.Contains(
        "row 3, column B: the count is merged",
        Refusal(Xlsx(("S", Sheet([["Region", 2019, 2020], ["Old", 100, 60], ["New", null, 45]], "B2:B3"))), Population));

    [Fact]
    public void Xlsx_ThousandsOnlyInTheFormat()
    {
        var book = Xlsx(("S", Sheet([["Population (thousands)"], ["Region", 2020], ["A", "<c r='B3' s='3'><v>1234567</v></c>"]])));
        Assert.EndsWith("--scale 1\n  --scale 1000", Refusal(book));
        Assert.Equal("A 2020 1234567", Counts(book, None with { Scale = 1 }));
    }

    [Theory]
    [InlineData("Penduduk (ribu) 2020", "--scale 1000")]
    [InlineData("Table 2001", "--year YEAR")]
    public void Xlsx_SheetNameLeavesItOpen(string name, string option) =>
        Assert.Contains(option, Refusal(Xlsx((name, Sheet([["Region", "Population"], ["A", 10]])))));

    [Fact]
    public void Xlsx_SheetForEachYear()
    {
        var book = Xlsx(("2019", Sheet([["Region", "Population"], ["A", 10]])), ("2020", Sheet([["Region", "Population"], ["A", 11]])));
        Assert.Equal("A 2019 10; A 2020 11", Counts(book));
        Assert.Equal("A 2020 11", Counts(book, None with { Sheets = ["2"] }));
        var unlike = Xlsx(("2019", Sheet([["Region", "Population"], ["A", 10]])), ("2020", Sheet([["Region", "Births"], ["A", 1]])));
        Assert.Contains("--sheet 2019\n  --sheet 2020", Refusal(unlike));
    }

    [Fact]
    public void Xlsx_ErrorCell() => Assert.Contains(
        "sheet 'S', row 3, column B: '#DIV0!' is not a number",
        Refusal(Xlsx(("S", Sheet([["Region", 2020], ["A", 1], ["B", "<c r='B3' t='e'><v>#DIV/0!</v></c>"]]))), Population));

    [Fact]
    public void Xlsx_ThousandsTypedAsDecimals()
    {
        var book = Xlsx(("S", Sheet([["Region", 2020], ["A", 27.749], ["B", 27.75], ["C", "2.226.812"], ["D", 950]])));
        Assert.Contains("--decimal comma  (reads it as 27749)", Refusal(book, Population));
        Assert.Equal(
            "A 2020 27749; B 2020 27750; C 2020 2226812; D 2020 950", Counts(book, Population with { DecimalMark = DecimalMark.Comma }));
    }

    [Fact]
    public void Xlsx_ScaleOnTheCover() =>
        Assert.Contains("--scale 1000", Refusal(Xlsx(("Cover", Sheet([["All figures in thousands"]])), ("S", Counted)), Population));

    [Fact]
    public void Xlsx_SixteenThousandEmptyColumns()
    {
        var rows = Enumerable.Range(2, 3000).Select(i => new object?[] { $"R {i}", i + 10_000, $"<c r='XFD{i}' s='1'/>" });
        var book = Xlsx(("S", "<dimension ref='A1:XFD1048576'/>" + Sheet([["Region", 2020], .. rows])));
        Assert.Equal(3000, Assert.Single(Parts(book, Population)).Measurements.Count);
    }

    [Fact]
    public void Xlsx_UnpackedPastTheLimit()
    {
        var book = Xlsx(("S", Counted));
        BinaryPrimitives.WriteInt32LittleEndian(book.AsSpan(book.AsSpan().LastIndexOf("PK\x01\x02"u8) + 24), int.MaxValue);
        Assert.Contains("limit of 1 GB", Refusal(book));
    }

    [Fact]
    public void Xls_Table() =>
        Assert.Equal("Skåne 2019 10; Skåne 2020 11", Counts(Xls([["Län", 2019, 2020], ["Skåne", 10, 11]]), Population));

    [Fact]
    public void Zip_OfTextFiles()
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in new[] { ("about.csv", "Code,Note\nA,none"), ("data.csv", "Region,2020\nA,10") })
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(text);
            }
        }

        Assert.Equal("A 2020 10", Counts(bytes.ToArray(), Population));
    }
}
