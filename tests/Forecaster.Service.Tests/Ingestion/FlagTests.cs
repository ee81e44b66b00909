using Forecaster.Contracts;
using Forecaster.Storage.Flags;
using static Forecaster.Tests.Samples;

namespace Forecaster.Service.Tests.Ingestion;

public abstract class FlagTests(StoreKind kind) : OnStore(kind)
{
    [Fact]
    public async Task Slip_IsStored_NamedInTheReceipt_AndPublishedOnce()
    {
        await Worker.SubmitAsync(Jember);
        var slip = Population("Jember", 2018, 2440.714) with { Id = "2018" };

        var (receipt, again) = (await Worker.SubmitAsync(slip), await Worker.SubmitAsync(slip));

        var flag = Assert.Single(receipt.Flagged);
        Assert.Equal((1, 2018, 2440.714), (receipt.Added, flag.Year, flag.Value));
        Assert.InRange(2_440_714, flag.Lower95, flag.Upper95);
        Assert.Contains("thousands", flag.Hint);
        Assert.Equal([flag], again.Flagged);
        Assert.Equal([flag], await Worker.EventsAsync<MeasurementFlagged>());
        Assert.Equal([new StoredFlag(flag, Revised: false)], await FlagsAsync());
    }

    [Fact]
    public async Task MendedCount_IsNotFlagged_AndMarksTheFlagAsRevised()
    {
        await Worker.SubmitAsync(Jember);
        await Worker.SubmitAsync(Population("Jember", 2018, 24_407_140));

        Assert.Empty((await Worker.SubmitAsync(Population("Jember", 2018, 2_440_714))).Flagged);
        Assert.True(Assert.Single(await FlagsAsync()).Revised);
    }

    [Fact]
    public async Task Backfill_TellsSubscribersOnlyOfItsLatestYear()
    {
        var counts = Jember.Measurements.Select(one => one.Year is 2000 or 2017 ? one with { Value = 10 * one.Value } : one);

        var receipt = await Worker.SubmitAsync(new Submission { Measurements = [.. counts] });

        Assert.Equal([2000, 2017], receipt.Flagged.Select(flag => flag.Year));
        Assert.Equal([2017], (await Worker.EventsAsync<MeasurementFlagged>()).Select(flag => flag.Year));
    }

    [Fact]
    public async Task LateOldYear_IsNotNews_ButARevisionIs()
    {
        await Worker.SubmitAsync(new Submission { Measurements = [.. Jember.Measurements.Where(one => one.Year != 2000)] });

        var (late, revised) =
            (await Worker.SubmitAsync(Population("Jember", 2000, 2187)), await Worker.SubmitAsync(Population("Jember", 2015, 2407)));

        Assert.Equal([2000, 2015], late.Flagged.Concat(revised.Flagged).Select(flag => flag.Year));
        Assert.Equal(revised.Flagged, await Worker.EventsAsync<MeasurementFlagged>());
    }

    private Task<List<StoredFlag>> FlagsAsync() =>
        Worker.Database.ReadAsync(session => session.FlagsAsync(new(null, null, 100, _ => true)));

    public sealed class OnSqlite() : FlagTests(StoreKind.Sqlite)
    {
        // A broker closes the channel on a message past its limit, and the outbox would never get past that one.
        [Fact]
        public async Task ManyFlagsWithLongTexts_StillFitInAMessage()
        {
            var text = string.Concat(Enumerable.Repeat("𠮷", 195));
            var regions = Enumerable.Range(0, 1900).Select(i => $"{i}{text}").ToList();
            for (var year = 2015; year < 2020; year++)
            {
                var counts = regions.ConvertAll(region => new Measurement(region, "population", year, 5000));
                await Worker.SubmitAsync(new Submission { Measurements = counts });
            }

            var receipt = await Worker.SubmitAsync(new Submission
            {
                Id = text,
                Source = text,
                Measurements = regions.ConvertAll(region => new Measurement(region, "population", 2020, 5_000_000)),
                Regions = regions.ConvertAll(region => new RegionDescription(region) { Name = text }),
            });

            Assert.All(await Worker.OutboxAsync(), pending => Assert.InRange(pending.Body.Length, 1, Core.Limits.SubmissionBytes));
            Assert.Contains($"1900 counts were flagged, of which the receipt names the first {receipt.Flagged.Count}", receipt.Notes);
        }
    }

    public sealed class OnSqlServer() : FlagTests(StoreKind.SqlServer);
}
