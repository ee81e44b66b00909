using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.History;
using Forecaster.Storage.History;
using static Forecaster.Tests.Samples;

namespace Forecaster.Service.Tests.Forecasting;

public abstract class HistoryTests(StoreKind kind) : OnStore(kind)
{
    private static readonly Submission NewYear = Population("Jember", 2018, 2_450_000);
    private static readonly Submission Revision = Population("Jember", 2017, 2_420_000);
    private static readonly Submission NewModel = new() { Models = [new("Jember", null, "logistic-linear")] };

    // The same changes, published one at a time, show what each of them does.
    [Fact]
    public async Task EachCause_HasTheEffectThatItHadOnItsOwn()
    {
        await PublishAsync(Jember, Revision, NewYear, NewModel);
        var steps = (await HistoryAsync("jember")).Versions.Select(one => one.Forecast.Points.Single(p => p.Year == 2020).Value).ToList();

        var explanation = await ExplainAsync("jember", from: 1);

        Assert.Equal([Cause.Revision, Cause.NewCount, Cause.Model], explanation.Parts.Select(part => part.Cause));
        Assert.Equal(steps.Zip(steps.Skip(1), (a, b) => b - a), explanation.Parts.Select(part => part.Effects[1]));
        Assert.Equal((2017, 2_430_185, 2_420_000), (explanation.Parts[0].Year, explanation.Parts[0].Before, explanation.Parts[0].After));
        Assert.Equal([2023], explanation.Years.Where(year => year.Extended).Select(year => year.Year));
    }

    [Fact]
    public async Task Withdrawal_IsACause_WhicheverWayTheVersionsAreGiven()
    {
        await PublishAsync(
            Jember, new() { Measurements = [new("Jember", "population", 2017, null) { Status = MeasurementStatus.Withdrawn }] });

        Assert.Equal(Cause.Withdrawal, Assert.Single((await ExplainAsync("jember")).Parts).Cause);
        Assert.Equal(Cause.NewCount, Assert.Single((await ExplainAsync("jember", from: 2, to: 1)).Parts).Cause);
        Assert.Contains("1 to 2", (await Assert.ThrowsAsync<InputException>(() => ExplainAsync("jember", to: 3))).Message);
    }

    [Fact]
    public async Task InAFamily_ReconciliationAndChildrenAreCauses()
    {
        var family = new Submission
        {
            Measurements =
                [new("a", "population", 2020, 60_000), new("b", "population", 2020, 40_000), new("top", "population", 2020, 100_000)],
            Regions = [new("a") { Parent = "sum" }, new("b") { Parent = "sum" }, new("sum") { Parent = "top" }],
        };
        await PublishAsync(family, new() { Measurements = [new("top", "population", 2019, 98_000), new("a", "population", 2019, 61_000)] });

        Assert.Equal([Cause.Reconciliation], (await ExplainAsync("b")).Parts.Select(part => part.Cause));
        Assert.Equal([Cause.NewCount, Cause.Reconciliation], (await ExplainAsync("a")).Parts.Select(part => part.Cause));
        Assert.Equal(
            [(Cause.Child, "a"), (Cause.Reconciliation, null)], (await ExplainAsync("sum")).Parts.Select(p => (p.Cause, p.Region)));
    }

    [Fact]
    public async Task SumThroughAReportingSeason_IsExplainedByItsChildren()
    {
        var family = new Submission
        {
            Measurements = [new("a", "population", 2020, 60_000), new("b", "population", 2020, 40_000)],
            Regions = [new("a") { Parent = "sum" }, new("b") { Parent = "sum" }],
        };
        await PublishAsync(family, Population("a", 2021, 61_000), Population("b", 2021, 39_000));

        Assert.Equal("a", Assert.Single((await ExplainAsync("sum", to: 2)).Parts, part => part.Cause == Cause.Child).Region);
        Assert.Equal("b", Assert.Single((await ExplainAsync("sum", to: 3)).Parts, part => part.Cause == Cause.Child).Region);
        await PublishAsync(new Submission { Regions = [new("b") { Parent = "" }] });
        Assert.Equal(Cause.Child, (await ExplainAsync("sum", to: 4)).Parts[0].Cause);
    }

    [Fact]
    public async Task SumThatGetsCountsOfItsOwn_IsAChangeOfModel()
    {
        await PublishAsync(Jember with { Regions = [new("Jember") { Parent = "35" }] }, Population("35", 2017, 39_000_000));

        Assert.Equal("model changed from sum to auto", Assert.Single((await ExplainAsync("35")).Parts).Description);
    }

    [Fact]
    public async Task History_KeepsRevisedValues_AndScoresEarlierVersions()
    {
        await PublishAsync(Jember, Revision, NewYear);

        var history = await HistoryAsync("jember");

        Assert.Equal(
            (29, 29, 28, 29), (history.Counts.Count, history.Estimates.Count, history.Predictions.Count, history.CovarianceNorms.Count));
        Assert.Equal([(2_430_185, 2_420_000)], history.Revisions.Select(one => (one.Earlier.Value, one.Current.Value)));
        var (first, outcome) = (history.Versions[0].Forecast.Points[0], Assert.Single(history.Versions[0].Outcomes));
        Assert.Equal((2018, first.Value - 2_450_000), (outcome.Year, outcome.Error));
        Assert.Equal(history.Versions[1].Forecast.Points[0], history.Predictions[^1]);
        Assert.Empty(history.Versions[2].Outcomes);
    }

    [Fact]
    public async Task SiblingsCounts_AreACause_OfJustTheirEffect()
    {
        var counts = Districts.Counts(new Random(1), 10);
        var (own, others) = (counts.FindAll(one => one.Region == "d0"), counts.FindAll(one => one.Region != "d0"));
        await PublishAsync(Districts.Under("p", own), Districts.Under("p", others));

        var explanation = await ExplainAsync("d0", indicator: Districts.Cases);

        // What is left is the part of the total's own forecast, in making them add up.
        Assert.True(explanation.Parts[0].Siblings);
        Assert.All(explanation.Parts, part => Assert.Equal(Cause.Reconciliation, part.Cause));
        await PublishAsync(new Submission { Measurements = [new("d0", Districts.Cases, 2021, 30)] });
        var parts = (await ExplainAsync("d0", indicator: Districts.Cases)).Parts;
        Assert.Equal([(Cause.NewCount, false), (Cause.Reconciliation, true)], parts.Take(2).Select(part => (part.Cause, part.Siblings)));
    }

    private async Task PublishAsync(params Submission[] submissions)
    {
        foreach (var submission in submissions)
        {
            await Worker.SubmitAsync(submission);
            await Worker.RunAsync();
        }
    }

    private async Task<SeriesHistory> HistoryAsync(string key) =>
        (await Worker.Database.ReadAsync(session => session.HistoryAsync(key, "population")))!;

    /// <summary>Also checks that the parts sum to the whole.</summary>
    private async Task<Explanation> ExplainAsync(string key, int? from = null, int? to = null, string indicator = "population")
    {
        var found = (await Worker.Database.ReadAsync(session => session.ExplanationAsync(key, indicator, from, to, _ => true)))!;
        Assert.NotEmpty(found.Years);
        Assert.Equal(
            found.Years.Select(year => year.To - year.From), found.Years.Select((_, i) => found.Parts.Sum(part => part.Effects[i])));
        return found;
    }

    public sealed class OnSqlite() : HistoryTests(StoreKind.Sqlite);

    public sealed class OnSqlServer() : HistoryTests(StoreKind.SqlServer);
}
