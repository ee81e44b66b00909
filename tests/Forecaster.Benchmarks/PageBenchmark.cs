using System.Diagnostics;
using Microsoft.Playwright;

namespace Forecaster.Benchmarks;

/// <summary>In Chromium, the view of a family of 3,000 in a store of 100,000 series: from a click until its rows are on the page.</summary>
internal static class PageBenchmark
{
    public static async Task RunAsync()
    {
        using var folder = new TempFolder();
        static string Parent(string region) => string.CompareOrdinal(region, "0003000") < 0 ? "Large" : Panel.Hundred(region);
        var file = Panel.Write(folder["counts.csv"], Panel.Counts(100_000, years: 10), Parent);
        await Command.MeasureAsync(folder["out.csv"], "run", file, "--data", folder["data"]);
        using var worker = await ServingWorker.StartAsync(folder["data"]);
        await using var chromium = new Chromium();
        var rounds = new List<(double Open, double Sort)>();
        for (var round = 0; round < 5; round++)
        {
            await using var visit = await chromium.VisitAsync(worker.Url);
            await visit.Link("Large").WaitForAsync();
            var open = await SecondsAsync(visit, visit.Link("Large"), "1–25 of 3,000");
            rounds.Add((open, await SecondsAsync(visit, visit.Button("Change"), "1–25 of 3,000")));
            Assert.Contains("sort=change", visit.Page.Url);
        }

        Report.Figure("To open, the first time after a start", rounds[0].Open, "s");
        Report.Figure("To open", Report.Median(rounds.Select(round => round.Open)), "s");
        Report.Figure("To sort by change", Report.Median(rounds.Select(round => round.Sort)), "s");
    }

    private static async Task<double> SecondsAsync(Visit visit, ILocator control, string awaited)
    {
        var watch = Stopwatch.StartNew();
        await control.ClickAsync();
        await visit.Page.WaitForFunctionAsync(
            "text => !document.querySelector('[aria-busy]') && document.querySelector('main').textContent.includes(text)", awaited);
        return watch.Elapsed.TotalSeconds;
    }
}
