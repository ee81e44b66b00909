using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Service.Forecasting;
using Forecaster.Service.Ingestion;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Runs;
using static Forecaster.Tests.Samples;

namespace Forecaster.Service.Tests.Forecasting;

public abstract class FamilyRunTests(StoreKind kind) : OnStore(kind)
{
    [Fact]
    public async Task FamilyLargerThanAPart_IsPublishedWhole_WithTheNumbersOfForecast()
    {
        // Every third region stands alone, so the family's keys lie among those of other parts.
        var regions = Regions(1200);
        var children = regions.Measurements.Where(one => one.Value % 3 != 0).ToList();
        var submission = regions with
        {
            Measurements = [.. regions.Measurements, new("5 top", "population", 2019, 400_000), new("5 top", "population", 2020, 480_000)],
            Regions =
            [
                .. children.Select(one => new RegionDescription(one.Region) { Parent = $"Province {one.Value % 7}" }),
                .. Enumerable.Range(0, 7).Select(i => new RegionDescription($"Province {i}") { Parent = "5 top" }),
            ],
        };
        var memory = new MemoryStore();
        Assert.Empty(memory.Take(submission, Worker.Clock.GetUtcNow()).Rejected);
        await Worker.SubmitAsync(submission);

        var (first, second) = (await Worker.RunAsync(), await Worker.RunAsync(onlyChanged: true));

        Assert.Equal((1208, 1208, 0), (first.Published, first.Changed, second.Published));
        var stored = Worker.Forecasts().ToDictionary(one => one.Region);
        Assert.All(memory.Forecast(5).SelectMany(region => region.Forecasts), fresh =>
        {
            Assert.Equal(fresh.Forecast.Points, stored[fresh.Region.Region].Points);
            Assert.Equal(fresh.ToMessage().Reconciliation, stored[fresh.Region.Region].Reconciliation);
        });
        Assert.NotEqual(stored["5 top"].Points[4].Unreconciled, stored["5 top"].Points[4].Value);
        Assert.Equal(stored["5 top"].Points[4].Value, children.Sum(child => stored[child.Region].Points[4].Value));
    }

    [Fact]
    public async Task Siblings_YearByYearInAnyOrder_GiveTheNumbersAndRatesOfForecast()
    {
        var random = new Random(2);
        List<Measurement> counts =
        [
            .. Districts.Counts(random, 7).Where(one => one.Year <= 2018),
            .. Districts.Counts(random, 7, "population", level: 50_000, growth: 0.01, noise: 0.002),
        ];
        var whole = Districts.Under("p", counts);

        // A region without a parent reads no history in a run, but for the people of the years that its cases have not reached.
        whole = whole with { Regions = [.. whole.Regions.Skip(1)] };
        await Worker.SubmitAsync(whole with { Measurements = [] });
        foreach (var year in counts.OrderBy(_ => random.Next()).GroupBy(one => one.Year).OrderBy(year => (year.Key == 2010, year.Key)))
        {
            await Worker.SubmitAsync(new Submission { Measurements = [.. year] });
        }

        await Worker.RunAsync();

        var (fresh, stored) = (Forecasts.Compute(whole, 5).Forecasts, Worker.Forecasts());
        Assert.Equal(fresh.SelectMany(one => one.Points), stored.SelectMany(one => one.Points));
        var cases = stored.Where(one => one.Indicator == Districts.Cases).SelectMany(one => one.Points).ToList();
        Assert.All(cases, point => Assert.NotNull(point.Per100k));
        Assert.Contains(cases, point => point.Alone is not null);
    }

    [Fact]
    public async Task Parts_HoldWholeFamilies_OfAboutThePartsSize()
    {
        var regions = Regions(3 * ForecastRuns.RegionsInPart);
        await Worker.SubmitAsync(
            regions with { Regions = [.. regions.Measurements.Select(one => Child(one.Region, $"p{one.Value % 6}"))] });

        var parts = await Worker.Database.ReadAsync(session => session.PartsForAllAsync("run", ForecastRuns.RegionsInPart));

        Assert.Equal(["p1", "p3", "p5"], parts.Select(part => part.LastKey));
    }

    [Fact]
    public async Task Parts_CoverEveryRoot_HoweverManyPagesTheyFill()
    {
        await Worker.SubmitAsync(new Submission { Regions = [.. Enumerable.Range(100, 100).Select(i => Child($"c{i}", $"{i}"))] });

        var parts = await Worker.Database.ReadAsync(session => session.PartsForAllAsync("run", size: 5));

        // Three families of two fill a part, and one is left over.
        Assert.Equal([.. Enumerable.Range(0, 33).Select(part => $"{102 + (3 * part)}"), "199"], parts.Select(part => part.LastKey));
    }

    [Fact]
    public async Task LastChildLeaving_RetractsTheSum()
    {
        await Worker.SubmitAsync(Population("a", 2020, 5) with { Regions = [Child("a", "p")] });
        await Worker.RunAsync();
        await Worker.SubmitAsync(new Submission { Regions = [Child("a", "")] });

        await Worker.RunAsync();

        var sums = (await Worker.EventsAsync<ForecastPublished>()).Where(one => one.Region == "p");
        Assert.Equal([("sum", 5), ("sum", 0)], sums.Select(one => (one.Model, one.Points.Count)));
        Assert.Null(Assert.Single(Worker.Forecasts()).Reconciliation);
    }

    [Fact]
    public async Task StateFromAnotherVersionOfItsModel_IsReplayedOnce()
    {
        await Worker.SubmitAsync(Jember with { Regions = [Child("Jember", "35")] });
        await Worker.RunAsync();
        await Store.ExecuteAsync("UPDATE series SET model_version = -1, state = NULL");

        var run = await Worker.RunAsync();

        Assert.Equal((2, 0, 0), (run.Published, run.Changed, run.Failed));
        Assert.Empty(await Store.QueryAsync<string>("SELECT region_key FROM series WHERE model_version = -1"));
    }

    [Fact]
    public async Task CycleThroughStoredRegions_IsRejected_AndTheCountsBesideItAreStored()
    {
        await Worker.SubmitAsync(new Submission { Regions = [Child("a", "b"), Child("b", "c"), Child("c", "d")] });

        var receipt = await Worker.TrySubmitAsync(Population("d", 2020, 5) with { Regions = [Child("D", "A")] });

        Assert.Equal(1, receipt.Added);
        Assert.Contains("cycle", Assert.Single(receipt.Rejected).Reason);
    }

    // Both workers read before either writes. The regions that they change are not the same.
    [Theory]
    [InlineData("a>b", "b>a", "")]
    [InlineData("a>b", "b>a", "a> b>")]
    [InlineData("b>c", "d>a", "a>b c>d")]
    [InlineData("b>c", "e>a", "a>b b>top c>d d>e e>top")]
    public async Task TwoWorkers_EachWithHalfOfACycle_CannotBothCommit(string first, string second, string stored)
    {
        await Worker.SubmitAsync(Links($"other> {stored}"));
        var (one, other) = (await PrepareAsync(first), await PrepareAsync(second));
        await Worker.Database.WriteAsync(one.SaveAsync);

        var failure = await Record.ExceptionAsync(() => Worker.Database.WriteAsync(other.SaveAsync));

        Assert.True(failure is StoreConflictException or System.Data.Common.DbException, $"{failure}");
        Assert.Contains("cycle", Assert.Single((await Worker.TrySubmitAsync(Links(second))).Rejected).Reason);

        async Task<IngestionBatch> PrepareAsync(string links)
        {
            var submission = IncomingSubmission.From(Links(links), Worker.Clock.GetUtcNow());
            var batch = await Worker.Database.ReadAsync(session => IngestionBatch.LoadAsync(session, [submission]));
            batch.Take(submission, Worker.Clock.GetUtcNow().UtcDateTime, Worker.Clock.GetUtcNow().UtcDateTime);
            batch.Correct(Worker.Clock.GetUtcNow());
            Assert.Empty(batch.Results[0].Receipt.Rejected);
            return batch;
        }

        static Submission Links(string text) =>
            new() { Regions = [.. text.Trim().Split(' ').Select(link => Child(link.Split('>')[0], link.Split('>')[1]))] };
    }

    private static RegionDescription Child(string region, string parent) => new(region) { Parent = parent };

    public sealed class OnSqlite() : FamilyRunTests(StoreKind.Sqlite);

    public sealed class OnSqlServer() : FamilyRunTests(StoreKind.SqlServer);
}
