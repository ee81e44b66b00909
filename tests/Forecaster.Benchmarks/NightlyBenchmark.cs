using System.Diagnostics;

namespace Forecaster.Benchmarks;

/// <summary>A serving worker's runs under <c>OnlyChanged</c>, in families of 100: after all has changed, nothing, and one count.</summary>
internal static class NightlyBenchmark
{
    public static async Task RunAsync()
    {
        await MeasureAsync(10_000);
        await MeasureAsync(100_000);
    }

    private static async Task MeasureAsync(int series)
    {
        using var folder = new TempFolder();
        var file = Panel.Write(folder["counts.csv"], Panel.Counts(series, years: 10), Panel.Hundred);
        using var worker = await ServingWorker.StartAsync(folder["data"], file, "--Forecaster:Schedule:OnlyChanged=true");
        var all = await SecondsAsync(series + (series / 100));
        var none = new List<double>();
        while (none.Count < 5)
        {
            none.Add(await SecondsAsync(0));
        }

        var last = Panel.Counts(series: 1, years: 10).Last();
        await worker.SubmitAsync(new() { Measurements = [last with { Value = last.Value + 9 }] });
        var one = await SecondsAsync(null);
        Report.Figure(FormattableString.Invariant($"{series:N0} series, all changed"), all, "s");
        Report.Figure("  one count changed", one * 1e3, "ms");
        Report.Figure("  nothing changed", none.Select(seconds => seconds * 1e3), "ms");
        Report.Figure("  that is", 100 * Report.Median(none) / all, "% of the first");

        // Null for any number but none.
        async Task<double> SecondsAsync(int? changed)
        {
            var watch = Stopwatch.StartNew();
            var published = await worker.RunAsync();
            Assert.True(changed is null ? published > 0 : published == changed, $"It published {published} series.");
            return watch.Elapsed.TotalSeconds;
        }
    }
}
