using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Text;
using Forecaster.Contracts;
using Forecaster.Storage.Databases;
using static Forecaster.Worker.Tests.Upgrades.KeptStore;

namespace Forecaster.Worker.Tests.Upgrades;

public class UpgradeTests
{
    public static MatrixTheoryData<string, StoreKind> Formats => new(["format-1", "format-2", "format-3"], Enum.GetValues<StoreKind>());

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task OldStore_HasEveryForecastAndKeptMessage(string format, StoreKind kind)
    {
        await using var store = await CopyAsync(format, kind);

        await AssertPrintsAsync(format, "export-2.csv", ["export", .. store.Arguments]);
        await AssertPrintsAsync(format, "export-1.csv", ["export", "--as-of", Read(format, "between-runs.txt").Trim(), .. store.Arguments]);
        Assert.Equal("""{"measurements": [""", (await CommandRun.OutputOf(["kept", "show", "1", .. store.Arguments])).TrimEnd());
        Assert.Single(await store.QueryAsync<double>("SELECT value FROM superseded_counts WHERE region_key = 'väst'"));
        Assert.NotEmpty(await store.QueryAsync<int>("SELECT year FROM flags"));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task OldStore_KnowsItsSubmissions_AndGoesOnAsANewOneWould(string format, StoreKind kind)
    {
        await using var store = await CopyAsync(format, kind);
        using (var service = await ServiceProcess.StartAsync(store))
        {
            // A receipt that says `added` can only be the first one, given again.
            using var response = await service.Http.PostAsync("/v1/submissions", new StringContent(Read(format, "first.json")));
            Assert.True((await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<SubmissionProcessed>())!.Added > 0);
        }

        var next = PathOf(format, "next-year.csv");
        Assert.Equal(
            await CommandRun.OutputOf("forecast", PathOf(format, "first.json"), PathOf(format, "revision.json"), next, "--format", "csv"),
            CommandRun.Unversioned(await CommandRun.OutputOf(["run", next, "--format", "csv", .. store.Arguments])));
    }

    [Fact]
    public async Task FirstRun_GivesNewVersionsOnlyWhereTheManualSays()
    {
        await using var store = await CopyAsync("format-1");

        var rows = await CommandRun.JsonOf(["run", "--Forecaster:Schedule:OnlyChanged=true", .. store.Arguments]);

        Assert.NotEmpty(rows.EnumerateArray());
        Assert.All(rows.EnumerateArray(), row =>
            Assert.True(
                row.TryGetProperty("warnings", out _) || row.TryGetProperty("unreconciled", out _)
                    || $"{row.GetProperty("indicator")}" != "population" || $"{row.GetProperty("model")}" == "cohort",
                $"{row}"));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task CohortSeries_OfAnOldStore_CarriesOn(string format, StoreKind kind)
    {
        await using var store = await CopyAsync(format, kind);
        using var worker = new TestWorker(store);
        await CommandRun.OutputOf(["status", .. store.Arguments]);
        var before = worker.Forecasts().Single(one => one.Model == "cohort");

        await worker.SubmitAsync(Samples.Population(before.Region, before.Origin + 1, before.Points[0].Value));
        await worker.RunAsync();

        var after = worker.Forecasts().Single(one => one.Model == "cohort");
        Assert.Equal((before.Origin + 1, before.Groups!.Count), (after.Origin, after.Groups!.Count));
        Assert.Equal(1, (double)after.Points[0].Value / before.Points[1].Value, 0.005);
    }

    [Fact]
    public async Task NewSubmission_OnAnOldStore_IsUndoneExactly()
    {
        await using var store = await CopyAsync("format-1");
        using var worker = new TestWorker(store);
        var before = await CommandRun.OutputOf(["run", "--format", "csv", .. store.Arguments]);
        await worker.UndoAsync(await worker.SubmitAsync(new Submission
        {
            Measurements = [new("Väst", "population", 2018, 900), new("Jember", "population", 2018, 2_440_714)],
            Regions = [new("Väst") { Parent = "" }, new("007") { Name = "Another name" }],
            Models = [new("Jember", null, "auto")],
        }));

        Assert.Equal(before, await CommandRun.OutputOf(["run", "--format", "csv", .. store.Arguments]));
    }

    [Fact]
    public async Task OldSubmission_IsUndoneOnlyWhereTheStoreShowsAllThatItDid()
    {
        await using var store = await CopyAsync("format-1");
        await using var bare = await CopyAsync("format-1");
        await bare.ExecuteAsync("UPDATE regions SET parent = NULL, parent_key = NULL WHERE region = 'Väst'");
        var earlier = await bare.QueryAsync<double>("SELECT value FROM superseded_counts");

        Assert.Contains("cannot be undone exactly", await CommandRun.RefusalOf(["undo", "revision", .. store.Arguments]));
        await CommandRun.OutputOf(["undo", "revision", .. bare.Arguments]);
        Assert.Equal(earlier, await bare.QueryAsync<double>("SELECT value FROM counts WHERE region_key = 'väst' AND year = 2018"));
    }

    [Fact]
    public async Task OldCountOrModel_WithADateInTheFuture_CanBeCorrected()
    {
        await using var store = await CopyAsync("format-1");
        await store.ExecuteAsync("UPDATE counts SET reported_at = '2062-01-01 00:00:00' WHERE region_key = 'väst'");
        await store.ExecuteAsync("UPDATE series SET assigned_at = '2062-01-01 00:00:00' WHERE region_key = 'jember'");
        using var service = await ServiceProcess.StartAsync(store);

        var receipt = await service.SubmitAsync(Samples.Population("Väst", 2018, 810) with { Models = [new("Jember", null, "auto")] });

        Assert.Equal((1, 0), (receipt.Revised, receipt.Notes.Count));
    }

    [Theory]
    [InlineData("Sqlite", "0001_schema.sql", "3c9dfe4bfd879e76")]
    [InlineData("SqlServer", "0001_schema.sql", "da4038d126443e37")]
    [InlineData("Sqlite", "0002_format_2.sql", "1d67b72616a7a1c8")]
    [InlineData("SqlServer", "0002_format_2.sql", "2e75a3fc52bb197b")]
    [InlineData("Sqlite", "0003_format_3.sql", "d4f4a0c90ebfa612")]
    [InlineData("SqlServer", "0003_format_3.sql", "d81169eeef72997c")]
    public void ReleasedScript_NeverChanges(string dialect, string name, string sha256)
    {
        var script = Migrator.Scripts(dialect).Single(one => one.Name == name).Contents;

        Assert.StartsWith(sha256, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(script))));
    }
}
