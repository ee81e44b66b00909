using Forecaster.Contracts;
using Forecaster.Service.Forecasting;
using Forecaster.Storage.Runs;
using static Forecaster.Tests.Samples;

namespace Forecaster.Service.Tests.Forecasting;

/// <summary>A run that publishes only changes looks only at the families that may have any.</summary>
public abstract class ChangedFamilyTests(StoreKind kind) : OnStore(kind)
{
    private const string All = "a range of keys";

    private static readonly Submission Start = new()
    {
        Measurements =
        [
            .. from i in Enumerable.Range(0, 12)
               from year in Enumerable.Range(2015, 6)
               select new Measurement($"d{i}", "population", year, (1000 * (i + 5)) + (37 * i * (year - 2015))),
        ],
        Regions =
        [
            .. Enumerable.Range(0, 9).Select(i => new RegionDescription($"d{i}") { Parent = $"p{i % 3}" }),
            new("p0") { Parent = "top" },
        ],
    };

    [Fact]
    public async Task OnlyTheFamiliesThatChanged_AreForecast()
    {
        await Worker.SubmitAsync(Start);
        Assert.Equal([All], await RootsOfRunAsync(Worker));
        Assert.Empty(await RootsOfRunAsync(Worker));

        await Worker.SubmitAsync(Population("d3", 2020, 8600));
        await Worker.SubmitAsync(Population("d11", 2020, 18_000));
        Assert.Equal(["d11", "top"], await RootsOfRunAsync(Worker));

        await Worker.SubmitAsync(new Submission { Regions = [new("d1") { Parent = "" }] });
        Assert.Equal(["d1", "p1"], await RootsOfRunAsync(Worker));
        Assert.Empty(await Store.QueryAsync<long>("SELECT id FROM region_changes"));
    }

    [Fact]
    public async Task AnotherPremise_OrAnUnfinishedRun_BringsEveryFamilyIn()
    {
        using var other = new TestWorker(Store, hold: false);
        await Worker.SubmitAsync(Start);
        await Worker.RunAsync();

        Assert.Equal([All], await RootsOfRunAsync(Worker, horizon: 6));
        Assert.Equal([All], await RootsOfRunAsync(Worker));
        await Worker.SubmitAsync(Population("d3", 2020, 8600));
        await StartAsync(Worker, horizon: 5);
        Assert.Equal([All], await RootsOfRunAsync(Worker));
        Assert.Empty(await RootsOfRunAsync(Worker));

        // A worker with other settings does the part of a run that this one starts.
        await Worker.SubmitAsync(Population("d3", 2020, 8700));
        var shared = await StartAsync(Worker, horizon: 5);
        other.Clock.SetUtcNow(Worker.Clock.GetUtcNow());
        await other.Runs.FinishAsync(shared.RunId, default);
        Assert.Equal([All], await RootsOfRunAsync(Worker));

        // A quarter of the series reach a later year, which leaves others stale.
        await Worker.SubmitAsync(
            new Submission { Measurements = [.. "012".Select(i => new Measurement($"d{i}", "population", 2026, 6500))] });
        Assert.Equal([All], await RootsOfRunAsync(Worker));
        Assert.Equal("stale", Assert.Single(Worker.Forecasts().Single(one => one.Region == "d11").Warnings).Kind);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task AfterAnyChange_ARunOfEverything_FindsNothingMore(int seed)
    {
        var (random, receipts) = (new Random(seed), new List<SubmissionProcessed>());
        await Worker.SubmitAsync(Start);
        await Worker.RunAsync();
        for (var step = 0; step < 40; step++)
        {
            if (receipts is not [] && random.Next(5) == 0)
            {
                await Worker.UndoAsync(receipts[random.Next(receipts.Count)]);
            }
            else
            {
                receipts.Add(await Worker.SubmitAsync(AnyChange(random)));
            }

            var (some, labels) = (await Worker.RunAsync(onlyChanged: true), await LabelsAsync());
            var all = await Worker.RunAsync();

            Assert.Equal((step, 0, some.Failed, labels), (step, all.Changed, all.Failed, await LabelsAsync()));
        }

        async Task<int> LabelsAsync() => (await Store.QueryAsync<string>("SELECT run_id FROM forecast_labels")).Count;
    }

    private static Submission AnyChange(Random random)
    {
        var (region, other) = ($"d{random.Next(12)}", $"d{random.Next(12)}");
        var count = Start.Measurements.Last(one => one.Region == region);
        return random.Next(9) switch
        {
            0 => new() { Measurements = [count with { Value = count.Value + random.Next(300) }] },
            1 => new() { Measurements = [count with { Value = 10 * count.Value }] },
            2 => new() { Regions = [new(region) { Parent = random.GetItems(["", "p0", "p1", "p2", "top"], 1)[0] }] },
            3 or 4 => new() { Regions = [new(region) { EndedIn = 2018, Successors = [$"new{random.Next(3)}"] }] },
            5 => Population($"new{random.Next(3)}", 2020, 9000 + random.Next(300)),
            6 => new() { Regions = [new(region) { EndedIn = 0 }, new(other) { Name = $"Name {random.Next(9)}" }] },
            7 => new() { Assumptions = [new(region, "population", 2023, count.Value + 500)] },
            _ => new() { Measurements = [new(region, "births", 2020, 5) { Sex = Sex.Male }] },
        };
    }

    private static async Task<RunRow> StartAsync(TestWorker worker, int horizon)
    {
        worker.Clock.Advance(TimeSpan.FromDays(1));
        return (await worker.Runs.StartAsync(new RunRequest($"{Guid.NewGuid()}", worker.Clock.GetUtcNow(), horizon, true), default))!;
    }

    private async Task<string[]> RootsOfRunAsync(TestWorker worker, int horizon = 5)
    {
        var run = await StartAsync(worker, horizon);
        var parts = await Store.QueryAsync<string?>($"SELECT roots FROM run_parts WHERE run_id = '{run.RunId}'");
        await worker.Runs.FinishAsync(run.RunId, default);
        return [.. parts.SelectMany(roots => roots?.Split('\n') ?? [All])];
    }

    public sealed class OnSqlite() : ChangedFamilyTests(StoreKind.Sqlite);

    public sealed class OnSqlServer() : ChangedFamilyTests(StoreKind.SqlServer);
}
