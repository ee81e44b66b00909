using Forecaster.Contracts;
using static Forecaster.Worker.Tests.Commands.County;

namespace Forecaster.Worker.Tests.Commands;

public class FamilyCommandTests
{
    private const string Dorotea = "2425";

    [Fact]
    public async Task Assign_GivesAWholeFamilyAHorizon_LeavesEachItsModel_AndCanBeUndone()
    {
        using var county = await OpenAsync();
        await county.SendAsync(new Submission { Models = [new(Umea, People, "logistic-linear")] });
        var before = await county.ForecastsAsync();

        await county.DoAsync("assign", Name, "--horizon", "15");
        var assignment = await county.LastSubmissionAsync();
        await county.DoAsync("run");
        var longer = await county.ForecastsAsync();
        await county.DoAsync("undo", assignment);
        await county.DoAsync("run");
        var undone = await county.ForecastsAsync();

        Assert.Equal((16, 15), (longer.Count, longer.Values.Select(one => one.Values.Length).Distinct().Single()));
        Assert.All(before, one => Assert.Equal(one.Value.Row.Text("model"), longer[one.Key].Row.Text("model")));
        Assert.All(before, one => Assert.Equal(one.Value.Values, undone[one.Key].Values));
    }

    [Fact]
    public async Task AModelForAFamily_LeavesEachItsHorizon_AndYieldsToOneGivenByName()
    {
        using var county = await OpenAsync();
        await county.SendAsync(new Submission { Models = [new(Umea, People, "auto") { Horizon = 8 }] });

        await county.SendAsync(
            new Submission { Models = [new(Dorotea, People, "auto"), new(Name, People, "logistic-linear") { Within = true }] });
        var forecasts = await county.ForecastsAsync();

        Assert.Equal((8, "logistic-linear"), (forecasts[Umea].Values.Length, forecasts[Umea].Row.Text("model")));
        Assert.Equal(
            [Dorotea, Name], forecasts.Where(one => one.Value.Row.Text("model") != "logistic-linear").Select(one => one.Key).Order());
    }

    [Fact]
    public void AHorizonForAFamily_ReachesIt_InTheSubmissionThatFirstNamesItsParent()
    {
        var family = Districts.Under("Province", Districts.Counts(new Random(1), 3, People, level: 5000));

        var result = Core.Forecasts.Compute(family with { Models = [new("Province", People, "") { Horizon = 9, Within = true }] }, 5);

        Assert.Equal([9, 9, 9, 9], result.Forecasts.Select(one => one.Points.Count));
    }

    [Fact]
    public async Task AHorizonForAFamily_IsTheSameInAFileThatIsForecast_AsInAStore()
    {
        using var county = await OpenAsync();
        var file = county.FileOf(new Submission { Models = [new(Name, People, "") { Horizon = 9, Within = true }] });

        await county.DoAsync("run", file);
        var rows = await CommandRun.JsonOf("forecast", Repository.Sample("vasterbotten.csv"), file);

        Assert.Equal(
            (await county.ForecastsAsync())[Name].Values,
            rows.EnumerateArray().Where(row => row.Text("region") == Name).Select(row => row.GetProperty("value").GetDouble()));
        Assert.Equal(16 * 9, rows.GetArrayLength());
    }

    [Fact]
    public async Task Surprises_SetEachCountBesideTheForecastMadeBeforeIt_HeldOrNot()
    {
        using var county = await OpenAsync();
        var before = await county.ForecastsAsync();

        await county.SendAsync(Year(1).Select(one => one.Region == Dorotea ? one with { Value = 10 * one.Value } : one));
        var rows = await county.DoAsync("surprises", Name);

        Assert.Equal((15, Dorotea, "100"), (rows.Count, rows[0].Text("region"), rows[0].Text("percentile")));
        Assert.All(rows, row => Assert.Equal(before[row.Text("region")].Values[0], row.GetProperty("value").GetDouble()));
    }
}
