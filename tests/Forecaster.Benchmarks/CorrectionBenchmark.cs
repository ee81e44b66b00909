using System.Diagnostics;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;

namespace Forecaster.Benchmarks;

/// <summary>One year of <c>auto</c>, a prediction and a correction of every member, beside one filter in statsmodels.</summary>
internal static class CorrectionBenchmark
{
    private const int Years = 30;

    public static async Task RunAsync()
    {
        var series = Panel.Counts(series: 2000, Years).Select(MeasurementRules.ToCount).Chunk(Years).ToList();
        var design = new BankDesign(AutoConstants.Of(Indicators.Population));
        var model = ModelCatalog.Default.For(Indicators.Population);
        var inPlace = Measure(series, counts => CorrectInPlace(design, counts));
        var stored = Measure(series, counts =>
            Assert.NotNull(counts.Aggregate((ModelState?)null, (state, count) => model.Advance(state, [count]))));
        var extend = await Command.PeerSecondsAsync("extend.py");

        Report.Figure("statsmodels' extend", extend * 1e6, "µs");
        foreach (var (what, (seconds, bytes)) in new[] { ("In place", inPlace), ("From one stored state to the next", stored) })
        {
            Report.Figure(what, seconds * 1e6, "µs");
            Report.Figure("  allocated", bytes, "bytes");
            Report.Figure("  speed", extend / seconds, "times statsmodels'");
        }
    }

    private static void CorrectInPlace(BankDesign design, Count[] counts)
    {
        var bank = new Bank(design, null, stackalloc double[Bank.Size]);
        foreach (var count in counts)
        {
            bank.Predict();
            bank.Correct(count);
        }

        Assert.True(double.IsFinite(bank.Levels[0]));
    }

    /// <returns>For one year. The rounds are enough for the median to fall after the JIT's last tier.</returns>
    private static (double Seconds, double Bytes) Measure(List<Count[]> series, Action<Count[]> correct)
    {
        var rounds = Enumerable
            .Range(0, 60)
            .Select(_ =>
            {
                var (allocated, started) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp());
                series.ForEach(correct);
                return (Seconds: Stopwatch.GetElapsedTime(started).TotalSeconds, Bytes: GC.GetAllocatedBytesForCurrentThread() - allocated);
            })
            .ToList();
        return (
            Report.Median(rounds.Select(round => round.Seconds)) / series.Count / Years,
            (double)rounds[^1].Bytes / series.Count / Years);
    }
}
