namespace Forecaster.Benchmarks;

/// <summary><c>run</c>, from file to store to CSV, on a million series of ten years and on a tenth of that.</summary>
internal static class ScaleBenchmark
{
    /// <param name="isOneFamily">Whether each hundred series have a parent, and those have one root.</param>
    public static async Task RunAsync(bool isOneFamily)
    {
        var small = await MeasureAsync(100_000, isOneFamily);
        var large = await MeasureAsync(1_000_000, isOneFamily);
        Report.Figure("Ten times the series take", large / small, "times as long");
    }

    private static async Task<double> MeasureAsync(int series, bool isOneFamily)
    {
        using var folder = new TempFolder();
        var file = Panel.Write(folder["counts.csv"], Panel.Counts(series, years: 10), isOneFamily ? Panel.Hundred : null);
        string[] root = isOneFamily ? ["--parent", "root"] : [];
        var run = await Command.MeasureAsync(folder["out.csv"], ["run", file, .. root, "--data", folder["data"], "--format", "csv"]);
        var sums = isOneFamily ? (series / 100) + 1 : 0;
        Assert.Equal((5 * (series + sums)) + 1, File.ReadLines(folder["out.csv"]).Count());
        Report.Figure(FormattableString.Invariant($"{series:N0} series"), run.Seconds, "s");
        Report.Figure("  peak memory", run.PeakMegabytes, "MB");
        Report.Figure("  store", new DirectoryInfo(folder["data"]).GetFiles().Sum(one => one.Length) / 1e6, "MB");
        return run.Seconds;
    }
}
