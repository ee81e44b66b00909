using System.Text.Json;

namespace Forecaster.Worker.Tests.Commands;

/// <summary>Upper Franconia's 13 districts and Colorado's counties under <c>cohort</c>, as their offices would project them.</summary>
public sealed class ProjectionCommandTests : IDisposable
{
    private const string Province = "094", Bamberg = "09461";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task ProvincesFertility_IsMetByItsDistricts_AndEverythingAddsUp(bool isCounted)
    {
        var rows = await ForecastAsync(isCounted, "--assume", Assume("total-fertility-rate,2030,1.8,"));

        Assert.Equal(1.8, Total(rows, Province, 2035).GetProperty("totalFertilityRate").GetDouble());
        var districts = rows.Where(row => Text(row, "region") != Province).ToLookup(Cell);
        Assert.All(rows.Where(row => Text(row, "region") == Province), province => Assert.All(
            ["value", "births", "deaths", "netMigration"],
            column => Assert.Equal(Number(province, column), districts[Cell(province)].Sum(row => Number(row, column)))));

        static string Cell(JsonElement row) => $"{Text(row, "year")} {Text(row, "sex")} {Text(row, "age")}";
    }

    [Fact]
    public async Task HigherTotal_AddsFewOfTheOld_AndTheIntervalIsOfAProvince()
    {
        var before = await ForecastAsync(isCounted: true);

        var after = await ForecastAsync(isCounted: true, "--assume", Assume("population,2035,,1.086"));

        Assert.InRange(Oldest(after) / Oldest(before), 1, 1.03);

        // It had 1.05 to 1.11 million people for 25 years. On the long panels, parents are off by 2% to 8% after as long.
        var far = Total(before, Province, 2044);
        Assert.InRange(Number(far, "lower80"), 900_000, 970_000);
        Assert.InRange(Number(far, "upper80"), 1_050_000, 1_130_000);

        static double Oldest(List<JsonElement> rows) => rows
            .Where(row => (Text(row, "region"), Text(row, "year"), Text(row, "age")) == (Province, "2035", "85+"))
            .Sum(row => Number(row, "value"));
    }

    [Fact]
    public async Task FallingFertility_GivesBambergFewerBirthsAndFewerPeople_AndNoMigrationGivesNone()
    {
        var plain = Total(await ForecastAsync(isCounted: false), Bamberg, 2044);

        var falling = Total(await ForecastAsync(isCounted: false, "--set", "fertilityTrend=-0.01"), Bamberg, 2044);
        var closed = await ForecastAsync(isCounted: true, "--set", "migration=0");

        Assert.All(["births", "value"], column => Assert.True(Number(falling, column) < Number(plain, column)));
        Assert.Equal(Number(plain, "netMigration"), Number(falling, "netMigration"), 3.0);
        Assert.All(closed, row => Assert.Equal(0, Number(row, "netMigration")));
    }

    [Fact]
    public async Task Colorado_HasOneForecastOfBirthsAndDeaths_NearWhatWasRegistered()
    {
        var lines = (await File.ReadAllLinesAsync(SharedData.File("ages/colorado-counties.csv"), TestContext.Current.CancellationToken))
            .ToLookup(line => line.Split(',')[2] is "2012" or "2013" or "2014");
        var file = folder.Write("colorado.csv", string.Join('\n', lines[false]));

        var totals = (await CommandRun.JsonOf("forecast", file, "--model", "cohort", "--horizon", "3")).EnumerateArray()
            .Where(row => Text(row, "age") == "").ToDictionary(row => (Text(row, "region"), Text(row, "indicator"), Text(row, "year")));

        foreach (var (indicator, bar) in new[] { ("births", 0.075), ("deaths", 0.09) })
        {
            var years = lines[true].Select(line => line.Split(',')).Where(cells => cells[1] == indicator).Select(cells => (
                Counted: double.Parse(cells[3], provider: null),
                Series: Number(totals[(cells[0], indicator, cells[2])], "value"),
                Component: Number(totals[(cells[0], "population", cells[2])], indicator))).ToList();
            Assert.All(years, year => Assert.Equal(year.Component, year.Series));
            Assert.InRange(years.Sum(year => Math.Abs(year.Series - year.Counted)) / years.Sum(year => year.Counted), 0, bar);
        }
    }

    [Fact]
    public async Task OfficesTable_IsMetAlikeByForecastAndRun_AndHeldInThousands()
    {
        string[] args = [Repository.Sample("simulated-district.csv"), "--model", "cohort", "--format", "csv"];
        var plain = (await CommandRun.JsonOf(["forecast", .. args[..3]])).EnumerateArray().ToList();
        var (region, year) = (Text(plain[0], "region"), Text(plain[4], "year"));
        var groups = plain.FindAll(row => Text(row, "year") == year && Text(row, "age") != "");

        var assumed = await CommandRun.OutputOf(["forecast", .. args, "--assume", Table(1.02)]);

        Assert.Equal(
            assumed, CommandRun.Unversioned(await CommandRun.OutputOf(["run", .. args, "--assume", Table(1.02), "--data", folder["a"]])));
        Assert.Contains($",{year},{groups.Sum(row => Math.Round(1.02 * Number(row, "value")))},", assumed);
        await CommandRun.OutputOf(["run", .. args, "--assume", Table(0.01), "--data", folder["b"]]);
        var held = await CommandRun.JsonOf("holds", "--data", folder["b"]);
        Assert.Equal(groups.Select(row => Text(row, "age")), held.EnumerateArray().Select(row => Text(row, "age")));
        await CommandRun.OutputOf("confirm", region, "--data", folder["b"]);
        Assert.Empty((await CommandRun.JsonOf("holds", "--data", folder["b"])).EnumerateArray());

        string Table(double factor) => folder.Write("table.csv", "Region;Year;Sex;Age;Value\n" + string.Concat(groups.Select(row =>
            $"{region};{year};{(Text(row, "sex") == "male" ? "Men" : "Women")};"
            + $"{Text(row, "age")} years;{Math.Round(factor * Number(row, "value"))}\n")));
    }

    private static string Text(JsonElement row, string column) => row.TryGetProperty(column, out var cell) ? $"{cell}" : "";

    private static double Number(JsonElement row, string column) => row.TryGetProperty(column, out var cell) ? cell.GetDouble() : 0;

    private static JsonElement Total(List<JsonElement> rows, string region, int year) =>
        rows.First(row => (Text(row, "region"), Number(row, "year"), Text(row, "age")) == (region, year, ""));

    private string Assume(string line) => folder.Write("assumed.csv", $"region,indicator,year,value,factor\n{Province},{line}\n");

    private async Task<List<JsonElement>> ForecastAsync(bool isCounted, params string[] options)
    {
        var districts = File.ReadLines(SharedData.File("ages/local/bavaria-districts.csv"))
            .Where(line => line.StartsWith(Province, StringComparison.Ordinal)).ToList();
        var province = districts.Where(_ => isCounted).Select(line => line.Split(',')).GroupBy(
            cells => (Year: cells[2], Group: $"{cells[4]},{cells[5]}"),
            (cell, same) => $"{Province},population,{cell.Year},{same.Sum(cells => long.Parse(cells[3], provider: null))},{cell.Group},");
        var lines = districts.Select(line => $"{line},{Province}").Concat(province).Prepend("region,indicator,year,value,sex,age,parent");
        var file = folder.Write("counts.csv", string.Join('\n', lines));
        return [.. (await CommandRun.JsonOf(["forecast", file, "--model", "cohort", "--until", "2044", .. options])).EnumerateArray()];
    }
}
