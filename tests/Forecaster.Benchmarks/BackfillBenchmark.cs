using System.Diagnostics;
using Forecaster.Contracts;
using Forecaster.Core;

namespace Forecaster.Benchmarks;

/// <summary>A file of three million counts into an empty store, beside plain inserts of rows that are already in memory.</summary>
internal static class BackfillBenchmark
{
    public static async Task RunAsync()
    {
        using var folder = new TempFolder();
        var file = Panel.Write(folder["counts.csv"], Panel.Counts(series: 100_000, years: 30));
        var watch = Stopwatch.StartNew();
        using (await ServingWorker.StartAsync(folder["data"], file))
        {
            watch.Stop();
        }

        var plain = PlainInserts(folder["plain.db"], [.. Panel.Counts(series: 100_000, years: 30).Chunk(Limits.SubmissionEntries)]);
        Report.Figure("Forecaster, from start to ready", watch.Elapsed.TotalSeconds, "s");
        Report.Figure("Plain prepared inserts", plain, "s");
        Report.Figure("Forecaster's speed", plain / watch.Elapsed.TotalSeconds, "of the inserts'");
    }

    private static double PlainInserts(string path, List<Measurement[]> batches)
    {
        var watch = Stopwatch.StartNew();
        using var store = new BareStore(path);
        batches.ForEach(store.Insert);
        return watch.Elapsed.TotalSeconds;
    }
}
