using System.Globalization;
using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Files.Cells;
using Forecaster.Files.Submissions;

namespace Forecaster.Worker.Tests.Commands;

public abstract class OutputsAgreeTests(StoreKind kind) : OnStore(kind)
{
    private static readonly string[] Fields =
    [
        "region", "name", "parent", "indicator", "model", "origin", "version", "publishedAt", "warnings", "year", "value", "lower80",
        "upper80", "lower95", "upper95", "unreconciled", "population",
    ];

    private static readonly Submission Family = Districts.Under(
        "Province",
        [.. Districts.Counts(new Random(5), 3, "population", level: 9000, growth: 0.01), .. Districts.Counts(new Random(6), 2)]);

    [Fact]
    public async Task AfterARenaming_EveryOutputHasTheSameFields()
    {
        await Worker.SubmitAsync(Family with { Models = [new("d1", "population", "auto") { Horizon = 12 }] });
        await Worker.SubmitAsync(new Submission { Measurements = [new("d2", "population", 2021, 900_000)] });
        await Worker.RunAsync();
        await Worker.SubmitAsync(new Submission { Regions = [new("d0") { Name = "=Väst, \"new\"" }, new("Province") { Name = "All" }] });
        var run = await Worker.RunAsync(onlyChanged: true);
        using var folder = new TempFolder();
        using var service = await ServiceProcess.StartAsync(Store);

        // A subscriber keeps the last event of each series.
        var events = (await Worker.EventsAsync<ForecastPublished>()).GroupBy(one => (one.Region, one.Indicator), (_, all) => all.Last());
        var expected = Lines(events);
        var http = (await service.GetAsync("/v1/forecasts")).GetProperty("items").Deserialize<ForecastPublished[]>(MessageJson.Options)!;
        await CommandRun.OutputOf(["export", "--output", folder["out.csv"], .. Store.Arguments]);
        await CommandRun.OutputOf(["export", "--output", folder["out.xlsx"], .. Store.Arguments]);
        await File.WriteAllBytesAsync(folder["http.xlsx"], await service.Http.GetByteArrayAsync("/v1/export?format=xlsx"));
        var columns = string.Join(", ", Fields.Select(JsonNamingPolicy.SnakeCaseLower.ConvertName));
        var view = (await Store.QueryAsync<dynamic>($"SELECT {columns} FROM latest_forecasts")).Cast<IDictionary<string, object?>>();

        Assert.Equal((4, 0), (run.Published, run.Changed));
        Assert.Contains(expected, line => line.StartsWith("d0|=Väst, \"new\"|Province|population|auto|2020|1|", StringComparison.Ordinal));
        Assert.Contains(expected, line => line.Contains("|held|", StringComparison.Ordinal));
        Assert.Equal(12, expected.Count(line => line.StartsWith("d1||Province|population", StringComparison.Ordinal)));
        Assert.Equal(expected, Lines(http));
        Assert.Equal(expected, Lines(folder["out.csv"]).Select(line => line.Replace("|'=", "|=")));
        Assert.Equal(await File.ReadAllTextAsync(folder["out.csv"]), await service.Http.GetStringAsync("/v1/export"));
        Assert.Equal(expected, Lines(folder["out.xlsx"]));
        Assert.Equal(expected, Lines(folder["http.xlsx"]));
        Assert.Equal(expected, Lines(view.Select(row => row.Values.ToArray())));
    }

    [Fact]
    public async Task AsOf_HasTheNameAndParentOfThatTime()
    {
        await Worker.SubmitAsync(Family with { Regions = [.. Family.Regions, new("d0") { Name = "First" }] });
        var times = new List<string>();
        RegionDescription[] changes =
            [new("d0") { Name = "First" }, new("d0") { Name = "Second" }, new("d0") { Name = "", Parent = "Other" }];
        foreach (var change in changes)
        {
            await Worker.SubmitAsync(new Submission { Regions = [change] });
            await Worker.RunAsync();
            times.Add($"{Worker.Clock.GetUtcNow():O}");
        }

        Assert.Equal(["First Province"], await LabelsAsync("--region", "d0", "--as-of", times[0]));
        Assert.Equal(["Second Province", " Province"], await LabelsAsync("--parent", "province", "--as-of", times[1]));
        Assert.Equal([" Other"], await LabelsAsync("--region", "d0", "--as-of", times[2]));
        Assert.Equal([" Province"], await LabelsAsync("--parent", "province"));

        async Task<IEnumerable<string>> LabelsAsync(params string[] options) => (await ExportAsync(options))
            .Select(row => $"{(row.TryGetProperty("name", out var name) ? name : "")} {row.GetProperty("parent")}").Distinct();
    }

    [Theory]
    [InlineData("--region D1 --region d0 --indicator tb-cases", "d0 tb-cases, d1 tb-cases")]
    [InlineData("--parent province --indicator population", "d0 population, d1 population, d2 population")]
    [InlineData("--parent province --region province --region d2 --indicator tb-cases", "Province tb-cases, d0 tb-cases, d1 tb-cases")]
    [InlineData("--region province --indicator tb-cases --indicator population", "Province population, Province tb-cases")]
    public async Task Export_KeepsToTheSeriesThatAreAskedFor(string options, string expected)
    {
        await Worker.SubmitAsync(Family);
        await Worker.RunAsync();

        var series = (await ExportAsync(options.Split(' '))).Select(row => $"{row.GetProperty("region")} {row.GetProperty("indicator")}");

        Assert.Equal(expected, string.Join(", ", series.Distinct()));
        Assert.Contains("no region 'nowhere'", await CommandRun.RefusalOf(["export", "--parent", "nowhere", .. Store.Arguments]));
    }

    [Fact]
    public async Task OwnHorizon_IsStored_AndComesBackWhenItsSuccessorIsUndone()
    {
        await Worker.SubmitAsync(Family with { Models = [new("d0", "population", "auto") { Horizon = 20 }] });
        var later = await Worker.SubmitAsync("""{ "models": [{ "region": "d0", "model": "auto" }] }""");
        await Worker.RunAsync();
        Assert.Equal(5, Worker.Forecasts()[0].Points.Count);
        Assert.Contains("1 series lost a horizon", Assert.Single(later.Notes));

        await Worker.UndoAsync(later);
        await Worker.RunAsync();

        Assert.Equal([20, 5], Worker.Forecasts(new() { RegionKey = "d0" }).Select(one => one.Points.Count));
    }

    [Fact]
    public async Task OwnHorizon_WithoutAModel_IsRefused_AsItWouldReplaceTheStoredOne()
    {
        string[] command = ["forecast", Samples.JemberFile, "--own-horizon", "8"];

        Assert.Contains("add --model", await CommandRun.RefusalOf(command));
        Assert.Equal(8, (await CommandRun.JsonOf([.. command, "--model", "logistic-linear"])).GetArrayLength());
    }

    private static List<string> Lines(IEnumerable<ForecastPublished> forecasts) => Lines(
        from one in forecasts
        from p in one.Points
        select new object?[]
        {
            one.Region, one.Name, one.Parent, one.Indicator, one.Model, one.Origin, one.Version, one.PublishedAt.UtcDateTime,
            string.Join(';', one.Warnings.Select(warning => warning.Kind)), p.Year, p.Value, p.Lower80, p.Upper80, p.Lower95, p.Upper95,
            p.Unreconciled, p.Population,
        });

    private static List<string> Lines(string path)
    {
        var rows = CellFile.Open(FileBytes.Of(path), new(2027))[0].Rows.Select(row => row.Copy()).ToList();
        var header = rows[0].Texts().ToList();
        return Lines(rows.Skip(1).Select(row => Array.ConvertAll(Fields, object? (field) => row.Text(header.IndexOf(field)))));
    }

    private static List<string> Lines(IEnumerable<object?[]> rows) =>
    [
        .. rows.Select(row => string.Join('|', row.Select((cell, i) => Fields[i] != "publishedAt" ? cell
            : (cell as DateTime? ?? DateTime.Parse($"{cell}", CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal)).Ticks)))
            .Order(StringComparer.Ordinal),
    ];

    private async Task<JsonElement.ArrayEnumerator> ExportAsync(string[] options) =>
        (await CommandRun.JsonOf(["export", .. options, .. Store.Arguments])).EnumerateArray();

    public sealed class OnSqlite() : OutputsAgreeTests(StoreKind.Sqlite);

    public sealed class OnSqlServer() : OutputsAgreeTests(StoreKind.SqlServer);
}
