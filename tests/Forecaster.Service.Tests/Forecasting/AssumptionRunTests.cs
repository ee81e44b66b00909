using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.History;
using Forecaster.Storage.History;
using static Forecaster.Tests.Samples;

namespace Forecaster.Service.Tests.Forecasting;

public abstract class AssumptionRunTests(StoreKind kind) : OnStore(kind)
{
    private static readonly Submission Province = new()
    {
        Measurements = [new("a", "population", 2020, 10_000), new("b", "population", 2020, 30_000)],
        Regions = [new("a") { Parent = "p" }, new("b") { Parent = "p" }, new("p") { Parent = "top" }],
    };

    [Fact]
    public async Task Assumption_IsPublished_Explained_AndUndone()
    {
        await Worker.SubmitAsync(Province);
        await Worker.RunAsync();
        var before = Points();

        var receipt = await Worker.SubmitAsync("""{"assumptions":[{"region":"P","indicator":"population","year":2023,"value":44000}]}""");
        await Worker.RunAsync();

        var fresh = Forecasts.Compute(Province with { Assumptions = [new("p", "population", 2023, 44_000)] }, 5).Forecasts;
        Assert.Equal(fresh.SelectMany(one => one.Points), Points());
        foreach (var region in new[] { "a", "p", "top" })
        {
            var explanation = (await Worker.Database.ReadAsync(one => one.ExplanationAsync(region, "population", null, null, _ => true)))!;
            Assert.Equal((Cause.Model, true), (Assert.Single(explanation.Parts).Cause, explanation.Parts[0].Assumptions));
            Assert.Equal(explanation.Years.Select(year => year.Change), explanation.Parts[0].Effects);
        }

        await Worker.UndoAsync(receipt);
        await Worker.RunAsync();
        Assert.Equal(before, Points());
    }

    [Fact]
    public async Task ContradictionOfAStoredAssumption_IsRejected_AndNoUndoingBringsItBack()
    {
        await Worker.TrySubmitAsync(
            Province with { Assumptions = [new("top", "population", 2023, 44_000), new("b", "population", 2023, 40_000)] });

        var receipt = await Worker.TrySubmitAsync("""
            {"assumptions":[{"region":"a","indicator":"population","year":2023,"value":5000},{"region":"a","sex":"male"}]}
            """);
        await Worker.UndoAsync(await Worker.TrySubmitAsync(Population("a", 2019, 10_000)));
        await Worker.RunAsync();

        Assert.Equal([(0, true), (1, true)], receipt.Rejected.Select(one => (one.Index, one.IsAssumption)));
        Assert.Contains("within 'top' adds up to more", receipt.Rejected[0].Reason);
        Assert.Equal(4_000, Worker.Forecasts()[0].Points[2].Value);
    }

    [Fact]
    public async Task DistrictsUnderTheirNationsRates_GetTheNumbersOfForecast()
    {
        var sample = Counts(Repository.Sample("simulated-cohort.csv")).FindAll(one => one.Year <= 2012);
        var family = Province with
        {
            Measurements =
            [
                .. sample.SelectMany(
                    one => one.Indicator == "population" ? ["a", "b"] : (string[])["top"], (one, to) => one with { Region = to }),
            ],
            Models = [new("a", null, "cohort"), new("b", null, "cohort")],
            Assumptions = [new("a", "total-fertility-rate", 2015, 1.2)],
        };

        await Worker.SubmitAsync(family);
        await Worker.RunAsync();

        var (fresh, stored) = (Forecasts.Compute(family, 5).Forecasts, Worker.Forecasts());
        Assert.Equal("those of top", stored[0].Details!["fertilityRates"]);
        Assert.Equal(fresh.SelectMany(one => one.Points), Points());
        Assert.Equal(fresh[^1].Groups!.SelectMany(group => group.Points), stored[^1].Groups!.SelectMany(group => group.Points));
    }

    [Theory]
    [InlineData("population", "population of 2010, female: ages 20-24 are missing")]
    [InlineData("fertility-rate", "fertility-rate of 2010: ages 20-24 are missing")]
    public async Task BadAgeTable_IsNamedInTheReceipt(string indicator, string fault)
    {
        var table = Counts(Repository.Sample("simulated-cohort.csv")).FindAll(one => one.Indicator == indicator && one.Year == 2010);
        var models = indicator == "population" ? [new ModelAssignment(table[0].Region, null, "cohort")] : Array.Empty<ModelAssignment>();

        var receipt = await Worker.SubmitAsync(new Submission { Measurements = table.FindAll(one => one.Age != "20-24"), Models = models });

        Assert.EndsWith(fault, Assert.Single(receipt.Notes));
        Assert.Empty((await Worker.SubmitAsync(new Submission { Measurements = table.FindAll(one => one.Age == "20-24") })).Notes);
    }

    private List<ForecastPoint> Points() => [.. Worker.Forecasts().SelectMany(one => one.Points)];

    public sealed class OnSqlite() : AssumptionRunTests(StoreKind.Sqlite);

    public sealed class OnSqlServer() : AssumptionRunTests(StoreKind.SqlServer);
}
