namespace Forecaster.Worker.Tests.Commands;

public sealed class ReadCommandTests : IDisposable
{
    private const string Tidy = """
        region,indicator,year,value,name,parent,sex,age,status,standardError
        007,population,2019,1.234,"'=SUM(1,2)",'-1,,,provisional,1.234
        007,population,2020,,"'=SUM(1,2)",'-1,,,withdrawn,
        Total,mortality-rate,2020,1.234,,,female,85+,,
        11 Aceh*,tb-cases,2020,2020,"a ""b"" c",,male,0-4,break,
        Source:,fertility-rate,2020,1.234,,,,15,estimated,
        NA,x,2020,0,,,,,,

        """;

    private readonly TempFolder folder = new();

    /// <summary>A file, the cause that its refusal names, and what it gives with the first options that the refusal offers.</summary>
    public static TheoryData<string, string, string> Ambiguous { get; } = new()
    {
        { "region,indicator,year,value\nA,population,2020,1.234", "line 2, column 4: '1.234' is ambiguous", "A 1234" },
        { "Region,2020\nA,\"1,234\"\nB,987", "'1,234' is ambiguous", "A 1234; B 987" },
        { "Region,2020\nA,1.5\nNote: in thousands", "may give a scale", "A 1500" },
        { "Region,Marital status,2020\nA,single,4\nA,married,4", "'Marital status' ('single', 'married')", "A 8" },
        { "Country,Area,2020\nA,Total,9\nA,Urban,4\nA,Rural,5", "further divided by 'Area'", "A 9" },
        { "Region,Faith,2020\nA,Total,9\nA,none,4\nA,some,5", "further divided by 'Faith'", "A 9" },
        { "Region,Faith,Sex,2020\nA,none,F,1\nA,none,M,2\nA,some,F,3\nA,some,M,4\nB,none,F,..\nB,some,F,1", "'Faith'", "A 10" },
        { "geo,unit,time,value\nA,PC,2020,0.4\nA,NR,2020,40", "'unit' ('PC', 'NR')", "A 40" },
        { "Region,Year,Urban,Rural,Total\nA,2020,4,5,9", "several series", "A 9" },
        { "Region,CENSUS2020POP,POPESTIMATE2020,POPESTIMATE2021\nA,1,2,3", "several series", "A 2; A 3" },
        { "State,County,2020\nX,Lake,1\nY,Lake,2\nY,Hill,3\nY,Bay,4", "The name repeats", "Lake, X 1; Lake, Y 2; Hill, Y 3; Bay, Y 4" },
        { "Wilayah,2020\nKabupaten\nBogor,5\nKota\nBogor,1", "'section'", "Bogor, Kabupaten 5; Bogor, Kota 1" },
        { "Wilayah,2019,2020\nBogor,-,5\nBOGOR,1,2", "5 here and 2 at line 3, column 3", "Bogor 5; BOGOR (2) 1; BOGOR (2) 2" },
        {
            "region,year,value\nA,2020,1\nB,2020,2\n a ,2020,3",
            "line 2, column 3: 'A', population, 2020 has more than one value",
            "A 1; B 2"
        },
        { "Region,2019\nA,1\n\nRegion,2020\nA,2", "line 4: a second table", "A 1" },
        { "Region,Year of count,Year of report,Value\nA,2019,2021,1", "more than one column has years", "A 1" },
        { "Region,2020,Region,2020\nA,1,B,2", "a second table starts here, beside the first", "A 1" },
        {
            "State,County,Year,Count\nOhio,Lake,2019,1\nIowa,Lake,2020,2\nIowa,Bay,2020,3",
            "'Lake' lies in 'Ohio'",
            "Lake, Ohio 1; Lake, Iowa 2; Bay, Iowa 3"
        },
        { "Region,2019,2020\n,thousands,\nA,1,2", "column 2 names a scale", "A 1000; A 2000" },
        { "Foo,Bar,2020\nAlp,Big,1\nBay,Low,2", "which column has the regions", "Alp 1; Bay 2" },
    };

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Ambiguous))]
    public async Task Ambiguous_RefusedWithAnOptionThatWorks(string text, string cause, string counts)
    {
        string[] command = ["read", folder.Write("file", text), "--indicator", "population"];
        var refusal = await CommandRun.RefusalOf(command);
        Assert.Contains(cause, refusal);

        var rows = (await CommandRun.JsonOf([.. command, .. Suggestions.First(refusal)])).EnumerateArray();
        Assert.Equal(counts, string.Join("; ", rows.Select(row => $"{row.GetProperty("region")} {row.GetProperty("value")}")));
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("json")]
    public async Task Output_ReadsBackTheSame(string format)
    {
        var printed = await CommandRun.OutputOf("read", folder.Write("first", Tidy), "--format", format);
        Assert.Equal(Tidy, await CommandRun.OutputOf("read", folder.Write("second", printed), "--format", "csv"));
    }

    [Fact]
    public async Task Summary_GoesToStandardError()
    {
        var file = folder.Write("file", "Tahun;Jumlah Penduduk (Ribu);Penderita TBC\n2019;1,5;7\n2020;..;lost");
        var run = await CommandRun.Of("read", file, "--region", "Jember", "--skip-unreadable", "--format", "csv");

        Assert.EndsWith("\nJember,population,2019,1500,,,,,,\nJember,tb-cases,2019,7,,,,,,\n", run.Output);
        Assert.All(
            ["side by side", "regions:      1 ('Jember')", "years:        2019", "scale:        1, 1000", "line 3, column 3: 'lost'"],
            part => Assert.Contains(part, run.Error));
    }

    [Fact]
    public async Task Refused_PrintsNoRows()
    {
        var rows = Enumerable.Range(0, 60_000).Select(i => $"R{i},x,2020,1\n");
        var run = await CommandRun.Of("read", folder.Write("file", $"region,indicator,year,value\n{string.Concat(rows)}r0,x,2020,2"));

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains("1 here and 2 at line 60002", run.Error);
    }

    [Theory]
    [InlineData("", "does not say which year")]
    [InlineData("--year 2020 --sum Kind", "would count 'Total' as well as its parts")]
    [InlineData("--where Kind=other", "no row has 'other' under 'Kind'")]
    [InlineData("--column Births", "the columns are 'Region', 'Kind', 'Population'")]
    [InlineData("--year 20", "--year must be a year from 1500")]
    [InlineData("--rows 9-1", "--rows must be")]
    [InlineData("--scale 1.000", "--scale must be")]
    [InlineData("--encoding klingon", "--encoding must be")]
    [InlineData("--indicator People", "--indicator 'People' must be a lower-case slug")]
    [InlineData("--reported-at soon", "--reported-at 'soon' must be a date")]
    public async Task Options_Wrong(string options, string message) => Assert.Contains(message, await CommandRun.RefusalOf(
    [
        "read", folder.Write("file", "Region,Kind,Population\nA,Total,2\nA,some,1"),
        .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
    ]));
}
