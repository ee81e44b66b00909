using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Output;

namespace Forecaster.Worker.Commands.Offline;

/// <summary>
/// The first forecast of a process spends a quarter of a second loading types and compiling generic code. A second core is idle while the
/// arguments and the file's header are read, so it does that work then, on a made-up family whose forecasts are thrown away.
/// </summary>
internal static class WarmUp
{
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            _ = Task.Run(Forecast);
        }
    }

    private static void Forecast()
    {
        string[] regions = ["a", "b", "c", "d", "e"];
        var counts = regions.SelectMany(
            _ => Enumerable.Range(2001, 3), (region, year) => new Measurement(region, Indicators.Population, year, year + region[0]));
        var family = new Submission
        {
            Measurements = [.. counts],
            Regions = [.. regions.Select(region => new RegionDescription(region) { Parent = "all" })],
        };
        ForecastRows.Of(Forecasts.Compute(family, horizon: 1).Forecasts).Write(TextWriter.Null, RowFormat.Csv);
    }
}
