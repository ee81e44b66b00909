using Forecaster.Contracts;
using Forecaster.Service.Ingestion;
using Forecaster.Storage.Browsing;
using Forecaster.Storage.History;
using Forecaster.Storage.Submissions;
using static Forecaster.Tests.Samples;

namespace Forecaster.Service.Tests.Review;

public abstract class UndoTests(StoreKind kind) : OnStore(kind)
{
    private static readonly Submission Mistake = new()
    {
        Id = "mistake",
        Source = "health",
        Measurements = [new("Jember", "population", 2017, 2_400_000), new("Jembre", "population", 2018, 300)],
        Regions = [new("Jembre") { Parent = "Jawa" }],
        Models = [new("Jember", null, "logistic-linear")],
    };

    [Fact]
    public async Task Undoing_BringsBackWhatItReplaced_RetractsTheRest_AndStaysOnRecord()
    {
        await Worker.SubmitAsync(Jember);
        await Worker.RunAsync();
        var before = await TestWorker.ContentsAsync(Store);
        var receipt = await Worker.SubmitAsync(Mistake);
        await Worker.RunAsync();

        var undone = await Worker.UndoAsync(receipt);
        await Worker.RunAsync();

        Assert.Equal(before, await TestWorker.ContentsAsync(Store));
        Assert.Equal([0, 5, 0],
            (await Worker.EventsAsync<ForecastPublished>()).TakeLast(3).OrderBy(f => f.Region).Select(f => f.Points.Count));
        Assert.Equal(["Jember"],
            (await Worker.Database.ReadAsync(s => s.SearchAsync(new("", 9, _ => true)))).Regions.Select(r => r.Region));
        Assert.Equal(("tester", undone), (undone.UndoneBy, (await ListAsync())[0]));
        var history = await Worker.Database.ReadAsync(session => session.HistoryAsync("jember", "population"));
        Assert.True(history!.Revisions is [{ Earlier: { Value: 2_400_000, Undone: true, SubmissionId: "mistake" } }]);
        Assert.Equal(undone, await Worker.UndoAsync(receipt));
    }

    [Fact]
    public async Task Redelivery_DoesNotBringItBack_ButANewSendingOfTheFileDoes()
    {
        await Worker.UndoAsync(await Worker.SubmitAsync(Mistake with { PartOf = "first" }));

        var again = new[] { await Worker.SubmitAsync(Mistake with { PartOf = "first" }), await Worker.SubmitAsync(Mistake) };
        Assert.All(again, receipt => Assert.Contains("was undone", Assert.Single(receipt.Notes)));
        Assert.Empty(await TestWorker.ContentsAsync(Store));

        await Worker.SubmitAsync(Mistake with { PartOf = "second" });
        var receipt = await Worker.SubmitAsync(Mistake with { PartOf = "third" });
        Assert.Equal((2, 4), ((await ListAsync()).Count, (await TestWorker.ContentsAsync(Store)).Count));
        await Worker.UndoAsync(receipt);
        Assert.Empty(await TestWorker.ContentsAsync(Store));
    }

    [Fact]
    public async Task PartsOfAFile_AreListedAndUndoneAsOne()
    {
        var first = await Worker.SubmitAsync(Population("a", 2020, 5) with { PartOf = "whole", FileName = "f.csv" });
        await Worker.SubmitAsync(Population("between", 2020, 5));
        await Worker.SubmitAsync(Population("b", 2020, 5) with { PartOf = "whole" });

        Assert.Equal([(null, 1), ("f.csv", 2)], (await ListAsync()).Select(one => (one.FileName, one.Added)));
        await Worker.UndoAsync(first);
        Assert.Equal(["between"], await Store.QueryAsync<string>("SELECT region_key FROM counts"));
    }

    [Fact]
    public async Task ConfirmationOfAnotherCount_OutlastsAnUndoing()
    {
        await Worker.SubmitAsync(Jember);
        var revision = await Worker.SubmitAsync(Population("Jember", 2016, 2_400_000));
        await Worker.SubmitAsync(Population("Jember", 2018, 24_407_140));
        await Worker.ConfirmAsync("Jember");

        await Worker.UndoAsync(revision);

        Assert.Empty(await Worker.HoldsAsync());
    }

    [Fact]
    public async Task ParentThatWouldCloseACycle_RefusesTheWholeUndoing()
    {
        await Worker.SubmitAsync(new Submission { Regions = [new("a") { Parent = "b" }] });
        var freed = await Worker.SubmitAsync(Population("a", 2020, 5) with { Regions = [new("a") { Parent = "" }] });
        await Worker.SubmitAsync(new Submission { Regions = [new("b") { Parent = "a" }] });

        Assert.Contains("now lies within it", (await Assert.ThrowsAsync<RefusalException>(() => Worker.UndoAsync(freed))).Message);
        Assert.Single(await Store.QueryAsync<int>("SELECT year FROM counts"));
        Assert.All(await ListAsync(), one => Assert.Null(one.UndoneAt));
    }

    [Fact]
    public async Task IdOfTwoSources_NeedsItsSource()
    {
        var receipt = await Worker.SubmitAsync(Population("a", 2020, 5) with { Id = "2020", Source = "one" });
        await Worker.SubmitAsync(Population("b", 2020, 5) with { Id = "2020", Source = "other" });

        var refusal = await Assert.ThrowsAsync<RefusalException>(() => Worker.UndoAsync(receipt with { Source = null }));
        await Worker.UndoAsync(receipt);

        Assert.Contains("several senders", refusal.Message);
        Assert.Equal(["b"], await Store.QueryAsync<string>("SELECT region_key FROM counts"));
    }

    [Fact]
    public async Task Preview_GivesTheReceipt_AndStoresNothing()
    {
        await Worker.SubmitAsync(Jember);
        var slips = Mistake with { Measurements = [.. Mistake.Measurements, new("Jember", "population", 2018, 2440)] };
        var (before, events) = (await TestWorker.ContentsAsync(Store), (await Worker.OutboxAsync()).Count);

        var preview = (await Worker.Ingestor.PreviewAsync([IncomingSubmission.From(slips, Worker.Clock.GetUtcNow())], default))[0].Receipt;

        Assert.Equal(before, await TestWorker.ContentsAsync(Store));
        Assert.Equal((events, 2, 1, 1), ((await Worker.OutboxAsync()).Count, preview.Added, preview.Revised, preview.Held));
        Assert.Equal(preview.Holds, (await Worker.SubmitAsync(slips)).Holds);
    }

    private async Task<List<ListedSubmission>> ListAsync() =>
        (await Worker.Database.ReadAsync(session => session.RecentSubmissionsAsync(10))).Items;

    public sealed class OnSqlite() : UndoTests(StoreKind.Sqlite);

    public sealed class OnSqlServer() : UndoTests(StoreKind.SqlServer);
}
