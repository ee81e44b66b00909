using System.Diagnostics;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Service.Ingestion;
using Forecaster.Worker.Commands.Store;
using Forecaster.Worker.Hosting;

namespace Forecaster.Benchmarks;

/// <summary>A new year, validated, corrected and committed, for series with short histories and with long ones.</summary>
internal static class HistoryBenchmark
{
    private const int Series = 200;
    private const int NewYears = 5;

    public static async Task RunAsync()
    {
        using var folder = new TempFolder();
        using var warmUp = await History.CreateAsync(folder["warm"], years: 10);
        using var ten = await History.CreateAsync(folder["ten"], years: 10);
        using var hundred = await History.CreateAsync(folder["hundred"], years: 100);
        while (warmUp.HasMore)
        {
            await warmUp.CommitNextAsync();
        }

        // By turns, so that a slow spell of the disk falls on both.
        while (ten.HasMore)
        {
            await ten.CommitNextAsync();
            await hundred.CommitNextAsync();
        }

        Report.Figure("One count after 10 years", Report.Median(ten.Milliseconds), "ms");
        Report.Figure("One count after 100 years", Report.Median(hundred.Milliseconds), "ms");
        Report.Figure("The longer history takes", Report.Median(hundred.Milliseconds) / Report.Median(ten.Milliseconds), "times as long");
    }

    private sealed class History(LocalStore store, Queue<Measurement> coming) : IDisposable
    {
        public List<double> Milliseconds { get; } = [];

        public bool HasMore => coming.Count > 0;

        public static async Task<History> CreateAsync(string data, int years)
        {
            var store = await LocalStore.OpenAsync(new SettingsSource([]).Load(("Forecaster:Data", data)), create: true, default);
            var counts = Panel.Counts(Series, years + NewYears).ToLookup(count => count.Year > Panel.LastYear - NewYears);
            var history = new History(store, new(counts[true].OrderBy(count => count.Year)));
            foreach (var past in counts[false].Chunk(Limits.SubmissionEntries))
            {
                await history.CommitAsync(past);
            }

            return history;
        }

        public async Task CommitNextAsync()
        {
            var watch = Stopwatch.StartNew();
            await CommitAsync([coming.Dequeue()]);
            Milliseconds.Add(watch.Elapsed.TotalMilliseconds);
        }

        public void Dispose() => store.Dispose();

        private async Task CommitAsync(Measurement[] counts)
        {
            var submission = IncomingSubmission.From(new Submission { Measurements = counts }, DateTimeOffset.UtcNow);
            Assert.Equal(counts.Length, (await store.Ingestor.CommitAsync([submission], default))[0].Receipt.Added);
        }
    }
}
