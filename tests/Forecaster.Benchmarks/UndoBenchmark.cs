using System.Diagnostics;
using Forecaster.Contracts;
using Forecaster.Storage.Forecasts;

namespace Forecaster.Benchmarks;

/// <summary>
/// Work that must grow no faster than its size, or not at all: undoing, rejecting assumptions, and a poll with nothing new.
/// </summary>
internal static class UndoBenchmark
{
    private const int Part = 50_000;

    public static async Task RunAsync()
    {
        // The first round is for the compiler.
        foreach (var regions in (int[])[1000, 10_000, 100_000])
        {
            await using var store = await TestStore.CreateAsync();
            using var worker = new TestWorker(store);
            await SendAsync(worker, regions, 2019, 10_000);
            await SendAsync(worker, regions, 2020, 10_100);
            foreach (var (what, value) in new[] { ("sound", 10_200), ("held", 102_000) })
            {
                var receipt = await SendAsync(worker, regions, 2021, value);
                Report.Figure(FormattableString.Invariant($"Undoing {regions:N0} {what} counts"),
                    await SecondsAsync(() => worker.UndoAsync(receipt)), "s");
            }

            await worker.RunAsync();
            var cursor = new ChangeCursor(await worker.Database.ReadAsync(session => session.LastChangeAsync()));
            var polls = await Enumerable.Range(0, 1000).ToAsyncEnumerable()
                .Select(async (int _, CancellationToken _) =>
                    1e6 * await SecondsAsync(() => worker.Database.ReadAsync(session => session.ChangesAsync(cursor, new()))))
                .ToListAsync();
            Report.Figure("  a poll with nothing new", Report.Median(polls), "µs");
            await RejectAsync(regions / 2);
        }
    }

    private static async Task RejectAsync(int count)
    {
        await using var store = await TestStore.CreateAsync();
        using var worker = new TestWorker(store);
        var pairs = Enumerable.Range(0, count / 2).ToList();
        var clashing = new Submission
        {
            Regions = [.. pairs.Select(i => new RegionDescription($"c{i}") { Parent = $"p{i}" })],
            Assumptions = [.. pairs.SelectMany(i =>
                new Assumption[] { new($"c{i}", "population", 2030, 200), new($"p{i}", "population", 2030, 100) })],
        };
        var seconds = await SecondsAsync(async () => Assert.Equal(count, (await worker.TrySubmitAsync(clashing)).Rejected.Count));
        Report.Figure(FormattableString.Invariant($"  rejecting {count:N0} assumptions"), seconds, "s");
    }

    /// <returns>The receipt of the last part, whose id stands for them all.</returns>
    private static async Task<SubmissionProcessed> SendAsync(TestWorker worker, int regions, int year, double value)
    {
        var (file, receipts) = ($"{Guid.NewGuid()}", new List<SubmissionProcessed>());
        foreach (var part in Enumerable.Range(0, regions).Select(i => new Measurement($"{i}", "population", year, value + (i % 7)))
            .Chunk(Part))
        {
            receipts.Add(await worker.SubmitAsync(new Submission { PartOf = file, Measurements = part }));
        }

        return receipts[^1];
    }

    private static async Task<double> SecondsAsync(Func<Task> work)
    {
        var watch = Stopwatch.StartNew();
        await work();
        return watch.Elapsed.TotalSeconds;
    }
}
