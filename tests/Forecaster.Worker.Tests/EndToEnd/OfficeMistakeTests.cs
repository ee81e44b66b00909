using System.Globalization;
using System.Text.Json;

namespace Forecaster.Worker.Tests.EndToEnd;

/// <summary>An office's mistakes with Eurostat's regions up to 2021, each country their parent, through the commands alone.</summary>
public sealed class OfficeMistakeTests : IAsyncLifetime
{
    private const string Header = "region,indicator,year,value,parent,status";

    private readonly TempFolder folder = new();
    private List<Row> panel = [];
    private string history = "";
    private string published = "";

    private string[] Data => ["--data", folder["store"]];

    public async ValueTask InitializeAsync()
    {
        panel = [.. Samples.Counts(SharedData.File("panels/eurostat-nuts2.csv"))
            .Select(one => new Row(one.Region, one.Year, one.Value!.Value))];
        history = Write("history.csv", panel.Where(row => row.Year <= 2021));
        published = await CommandRun.OutputOf(["run", history, "--format", "csv", .. Data]);
    }

    public ValueTask DisposeAsync()
    {
        folder.Dispose();
        return ValueTask.CompletedTask;
    }

    [Theory]
    [InlineData("SE11", 10, 2022)]
    [InlineData("SE", 0.001, 2022)]
    [InlineData("SE", 0.001, 1990)]
    public async Task Slip_IsPreviewedAndHeld_AndSwedenSaysSo(string regions, double factor, int fromYear)
    {
        var sent = panel.FindAll(row => row.Region.StartsWith("SE", StringComparison.Ordinal) && row.Year >= fromYear);
        var slips = sent.FindAll(row => row.Region.StartsWith(regions, StringComparison.Ordinal));
        var file = Write("slip.csv", sent.Select(row => slips.Contains(row) ? row with { Value = factor * row.Value } : row));

        var preview = await CommandRun.JsonOf(["run", file, "--preview", .. Data]);
        Assert.Equal(
            CommandRun.Unversioned(published), CommandRun.Unversioned(await CommandRun.OutputOf(["run", "--format", "csv", .. Data])));
        var rows = await CommandRun.JsonOf(["run", file, .. Data]);

        Assert.Equal(slips.Count, preview[0].GetProperty("held").GetInt32());
        Assert.Equal(slips.Count, (await CommandRun.JsonOf(["holds", .. Data])).GetArrayLength());
        Assert.Contains($"heldCounts,{slips.Count}\n", await CommandRun.OutputOf(["status", "--format", "csv", .. Data]));
        AssertNear(rows, "SE", "held");
        Assert.Equal($"{await CommandRun.JsonOf("forecast", history, file)}", CommandRun.Unversioned(rows));
    }

    [Fact]
    public async Task RedrawnAndEndedRegions_AreCountedOnce_AndMarked_UntilTheyAreDeclared()
    {
        var rows = await CommandRun.JsonOf(["export", .. Data]);
        AssertNear(rows, "HR", "boundary");
        AssertNear(rows, "NO", "boundary");

        rows = await CommandRun.JsonOf(["run", Write("2022.csv", panel.Where(row => row.Year == 2022)), .. Data]);
        AssertNear(rows, "HR", "boundary");
        AssertNear(rows, "NO", "boundary");
        Assert.All(["HR04", "NO01", "UKC1", "UK"], region => Assert.Contains("stale", Warnings(First(rows, region))));

        await CommandRun.OutputOf(
            ["end", "HR04", "--year", "2020", "--successor", "HR02", "--successor", "HR05", "--successor", "HR06", .. Data]);
        rows = await CommandRun.JsonOf(["run", .. Data]);
        Assert.DoesNotContain("boundary", Warnings(First(rows, "HR")));
        Assert.DoesNotContain(rows.EnumerateArray(), row => $"{row.GetProperty("region")}" == "HR04");
        Assert.Contains("no region", await CommandRun.RefusalOf(["end", "HR40", "--year", "2020", .. Data]));
    }

    [Fact]
    public async Task CasesSentAsPopulation_AreUndone_WithTheirMistypedRegion()
    {
        var file = Write("cases.csv", [new("SE11", 2021, 412), new("SE11", 2022, 398), new("ES11X", 2022, 77)]);
        await CommandRun.OutputOf(["run", file, "--source", "Health", "--model", "logistic-linear", .. Data]);

        var listed = await CommandRun.JsonOf(["submissions", .. Data]);
        await CommandRun.OutputOf(["undo", $"{listed[0].GetProperty("submissionId")}", .. Data]);

        Assert.Equal(["cases.csv", "history.csv"], listed.EnumerateArray().Select(row => $"{row.GetProperty("fileName")}"));
        Assert.Equal(
            CommandRun.Unversioned(published), CommandRun.Unversioned(await CommandRun.OutputOf(["run", "--format", "csv", .. Data])));
        var sentAgain = await CommandRun.OutputOf(["run", file, "--format", "csv", .. Data]);
        Assert.NotEqual(CommandRun.Unversioned(published), CommandRun.Unversioned(sentAgain));
    }

    [Fact]
    public async Task CountDatedInTheFuture_GivesWayToItsCorrection()
    {
        var right = Write("right.csv", [new("SE11", 2022, 2_415_139)]);
        var wrong = await CommandRun.Of(
            ["run", Write("wrong.csv", [new("SE11", 2022, 2_451_139)]), "--reported-at", "2062-02-01", .. Data]);

        Assert.Contains("in the future", wrong.Error);
        Assert.Equal(
            $"{await CommandRun.JsonOf("forecast", history, right)}",
            CommandRun.Unversioned(await CommandRun.JsonOf(["run", right, .. Data])));
    }

    [Fact]
    public async Task ProvisionalFile_SentAgain_LeavesTheFinalCounts()
    {
        var provisional = Write("provisional.csv", [new("SE11", 2022, 2_400_000, "provisional")]);
        var final = await CommandRun.OutputOf(["run", provisional, Write("final.csv", [new("SE11", 2022, 2_415_139)]), .. Data]);

        var again = await CommandRun.Of(["run", provisional, .. Data]);

        Assert.Equal(final, again.Output);
        Assert.Contains("did not replace final ones", again.Error);
    }

    private static JsonElement First(JsonElement rows, string region) =>
        rows.EnumerateArray().First(row => $"{row.GetProperty("region")}" == region);

    private static string Warnings(JsonElement row) => row.TryGetProperty("warnings", out var kinds) ? $"{kinds}" : "";

    /// <summary>Checks a country's first forecast year against its true total in the origin year.</summary>
    private void AssertNear(JsonElement rows, string country, string warning)
    {
        var origin = First(rows, country).GetProperty("origin").GetInt32();
        var truth = panel.Where(row => row.Year == origin && row.Region[..2] == country).Sum(row => row.Value);
        Assert.InRange(First(rows, country).GetProperty("value").GetDouble() / truth, 0.97, 1.03);
        Assert.Contains(warning, Warnings(First(rows, country)));
    }

    private string Write(string name, IEnumerable<Row> rows) => folder.Write(name, string.Join('\n', rows
        .Select(row => string.Create(
            CultureInfo.InvariantCulture, $"{row.Region},population,{row.Year},{row.Value:0.0###},{row.Region[..2]},{row.Status}"))
        .Prepend(Header)));

    private sealed record Row(string Region, int Year, double Value, string Status = "");
}
