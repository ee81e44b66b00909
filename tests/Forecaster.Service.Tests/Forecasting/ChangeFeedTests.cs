using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Storage.Forecasts;

namespace Forecaster.Service.Tests.Forecasting;

public abstract class ChangeFeedTests(StoreKind kind) : OnStore(kind)
{
    [Fact]
    public async Task Changes_AreTheEventsBodies_InOrder_WithRenamingsAndRetractions()
    {
        var start = (await ReadAsync(null)).Cursor;
        await Worker.SubmitAsync(Districts.Under("p", Samples.Regions(4).Measurements));
        await Worker.RunAsync();
        await Worker.SubmitAsync(new Submission { Regions = [new("1") { Name = "One" }, new("0") { EndedIn = 2020 }] });
        await Worker.RunAsync();
        await Worker.RunAsync();

        var (items, cursor) = await ReadAsync(start);

        var events = (await Worker.EventsAsync<ForecastPublished>()).FindAll(one => one.Sequence is not null);
        Assert.Equal(events.Select(one => JsonSerializer.Serialize(one)), items.Select(one => JsonSerializer.Serialize(one)));
        Assert.Equal(Enumerable.Range(1, items.Count).Select(i => (long?)i), items.Select(one => one.Sequence));
        Assert.Equal(items.Select(one => one.Cursor).Prepend(start), items.Select(one => one.PreviousCursor).Append(cursor));
        Assert.Contains(items, one => one is { Region: "1", Name: "One" });
        Assert.Contains(items, one => one is { Region: "0", Points: [] });
        Assert.Equal(cursor, (await Worker.EventsAsync<RunCompleted>())[^1].Cursor);
        Assert.Equal(["3"], (await ReadAsync(start, key => key == "3")).Items.Select(one => one.Region).Distinct());
    }

    [Fact]
    public async Task Reader_AmidTheRunsOfSeveralWorkers_MissesNothing()
    {
        using var other = new TestWorker(Store);
        await Worker.SubmitAsync(Samples.Regions(1100));
        await Worker.RunAsync();
        var (copy, cursor) = (new Dictionary<string, int>(), (string?)null);

        var writing = Task.WhenAll(new[] { Worker, other }.Select((worker, i) => Task.Run(async () =>
        {
            foreach (var year in Enumerable.Range(2021, 2))
            {
                await worker.SubmitAsync(new Submission
                {
                    Measurements =
                    [.. Samples.Regions(1100).Measurements.Where((_, n) => n % 2 == i).Select(one => one with { Year = year })]
                });
                await worker.RunAsync();
            }
        })));
        for (var isLast = false; !isLast;)
        {
            isLast = writing.IsCompleted;
            (var items, cursor) = await ReadAsync(cursor, limit: 100);
            items.ForEach(one => copy[one.Region] = one.Version);
        }

        await writing;
        Assert.Equal(Worker.Forecasts().ToDictionary(one => one.Region, one => one.Version), copy);
    }

    [Fact]
    public async Task CursorOfAnotherStore_IsNotHonoured_ThoughItsNumberIsInUse()
    {
        await using var elsewhere = await TestStore.CreateAsync();
        using var other = new TestWorker(elsewhere);
        await Task.WhenAll(new[] { Worker, other }.Select(async worker =>
        {
            await worker.SubmitAsync(Samples.Regions(2));
            await worker.RunAsync();
        }));

        var foreign = (await other.EventsAsync<ForecastPublished>()).SelectMany(one => new[] { one.PreviousCursor!, one.Cursor! });

        await Assert.AllAsync(foreign, async cursor =>
            Assert.Null(await Worker.Database.ReadAsync(session => session.ChangesAsync(ChangeCursor.Parse(cursor), new()))));
    }

    private async Task<(List<ForecastPublished> Items, string Cursor)> ReadAsync(string? cursor, Func<string, bool>? includes =
        null, int limit = 2)
    {
        var (items, query) = (new List<ForecastPublished>(), new ForecastQuery { Limit = limit, Includes = includes ?? (_ => true) });
        for (var more = true; more;)
        {
            var page =
                await Worker.Database.ReadAsync(session => session.ChangesAsync(cursor is null ? null : ChangeCursor.Parse(cursor), query));
            Assert.InRange(page!.Items.Count, 0, limit);
            items.AddRange(page.Items);
            (cursor, more) = (page.Cursor, page.More);
        }

        return (items, cursor!);
    }

    public sealed class OnSqlite() : ChangeFeedTests(StoreKind.Sqlite);

    public sealed class OnSqlServer() : ChangeFeedTests(StoreKind.SqlServer);
}
