using System.Security.Cryptography;
using Forecaster.Worker.Tests.Commands;
using static Forecaster.Worker.Tests.Upgrades.KeptStore;

namespace Forecaster.Worker.Tests.Upgrades;

/// <summary>
/// What format 3 has beyond format 2. Its first.json also has scenarios, an assumed age group, a split in which one part keeps its code,
/// a family's horizon, and a file that seems faulty for a whole family. After its second run, one edition was released, one was scheduled
/// for 2099, one was withdrawn and one was left a draft. cursor.txt is where a reader of the changes stood after the first run.
/// </summary>
public class FormatThreeTests
{
    private const string Format = "format-3";

    public static TheoryData<StoreKind> Kinds => [.. Enum.GetValues<StoreKind>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Editions_AreAsTheyWereFrozen_EvenAfterARun(StoreKind kind)
    {
        await using var store = await CopyAsync(Format, kind);

        await CommandRun.OutputOf(["run", PathOf(Format, "next-year.csv"), .. store.Arguments]);

        await AssertPrintsAsync(Format, "editions.csv", ["edition", "list", .. store.Arguments]);
        var rows = await CommandRun.OutputOf(["export", "--edition", "released", "--format", "csv", .. store.Arguments]);
        Assert.Equal(Read(Format, "edition-released.csv"), rows);
        Assert.Contains(
            Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(PathOf(Format, "edition-released.csv")))),
            Read(Format, "editions.csv"));
        var report = Path.Combine(store.Folder, "report.html");
        await CommandRun.OutputOf(["edition", "report", "released", "--output", report, .. store.Arguments]);
        Assert.Contains("The county to 2023", File.ReadAllText(report));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task TheScheduledEdition_IsReleased_OnceItsTimeHasCome(StoreKind kind)
    {
        await using var store = await CopyAsync(Format, kind);
        await CommandRun.OutputOf(["status", .. store.Arguments]);
        await store.ExecuteAsync("UPDATE editions SET release_at = drafted_at WHERE name = 'scheduled'");

        await CommandRun.OutputOf(["run", .. store.Arguments]);

        Assert.Equal(["released"], await store.QueryAsync<string>("SELECT state FROM editions WHERE name = 'scheduled'"));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task ScenariosSplitsAndConcerns_StillHold(StoreKind kind)
    {
        await using var store = await CopyAsync(Format, kind);

        await AssertPrintsAsync(Format, "concerns.csv", ["concerns", .. store.Arguments]);
        await CommandRun.OutputOf(["run", .. store.Arguments]);
        var high = await CommandRun.JsonOf(["export", "--scenario", "high", "--region", "County", .. store.Arguments]);
        using var worker = new TestWorker(store);

        Assert.Contains(high.EnumerateArray(), row => (row.Text("year"), row.Text("value")) == ("2021", "11500"));
        var people = worker.Forecasts().Where(one => one.Indicator == "population").ToDictionary(one => one.Region);
        Assert.Equal(("Whole", 7), ($"{people["Part"].Details!["predecessors"]}", people["Part"].Points.Count));
        var infants = people["Ages"].Groups!.Single(group => group is { Sex: Contracts.Sex.Female, Age: "0-4" });
        Assert.Equal(15_000, infants.Points.Single(point => point.Year == 2014).Value);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task AReaderOfTheChanges_CarriesOnFromItsCursor(StoreKind kind)
    {
        await using var store = await CopyAsync(Format, kind);
        using var service = await ServiceProcess.StartAsync(store);

        var page = await service.GetAsync($"/v1/changes?after={Uri.EscapeDataString(Read(Format, "cursor.txt").Trim())}");

        var items = page.GetProperty("items").EnumerateArray().ToList();
        Assert.Contains(items, item => item.Text("name") == "Kabupaten Jember");
        Assert.Contains(items, item => (item.Text("region"), item.Text("version")) == ("Väst", "2"));
        Assert.DoesNotContain(items, item => item.Text("region") == "Slip");
    }
}
