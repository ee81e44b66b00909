namespace Forecaster.Benchmarks;

/// <summary><c>forecast</c> from file to CSV, beside R's <c>ets</c>.</summary>
internal static class FileBenchmark
{
    private const int Series = 100_000;
    private const int Years = 30;

    public static async Task RunAsync()
    {
        using var folder = new TempFolder();
        var file = Panel.Write(folder["counts.csv"], Panel.Counts(Series, Years));
        var times = new List<double>();
        for (var round = 0; round < 3; round++)
        {
            times.Add((await Command.MeasureAsync(folder["out.csv"], "forecast", file, "--format", "csv")).Seconds);
        }

        Assert.Equal((5 * Series) + 1, File.ReadLines(folder["out.csv"]).Count());
        var ets = await Command.PeerSecondsAsync("Rscript", "ets.R", Panel.Write(folder["sample.csv"], Panel.Counts(500, Years)));
        Report.Figure("Forecaster, 100,000 series of 30 years", Report.Median(times), "s");
        Report.Figure("R's ets and forecast, a series", ets * 1e3, "ms");
        Report.Figure("Forecaster's speed", ets * Series / Report.Median(times), "times R's");
    }
}
