using System.Globalization;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Files.Output;

namespace Forecaster.Worker.Commands.Printing;

/// <summary>Prints forecasts. More than a person would read on a screen are summed up, unless a format was asked for.</summary>
internal static class ForecastLines
{
    private const int MostRows = 1000;

    /// <param name="format">Null where the user has named none.</param>
    /// <param name="advice">How to get the rest.</param>
    public static void Write(
        IEnumerable<ForecastPublished> forecasts, IReadOnlyList<AgeGroup>? bands, RowFormat? format, string advice, TextWriter output)
    {
        if (format is not null || output is not IScreen)
        {
            ForecastRows.Of(forecasts, bands).Write(output, format ?? RowFormat.Table);
            return;
        }

        var (first, tallies, rows) = (new List<ForecastPublished>(), new SortedDictionary<string, Tally>(StringComparer.Ordinal), 0L);
        foreach (var forecast in forecasts)
        {
            rows += forecast.Points.Count * (1 + (forecast.Groups is null ? 0 : bands?.Count ?? forecast.Groups.Count));
            first.AddRange(rows <= MostRows ? [forecast] : []);
            tallies[forecast.Indicator] = tallies.GetValueOrDefault(forecast.Indicator, Tally.None).With(forecast);
        }

        if (rows <= MostRows)
        {
            ForecastRows.Of(first, bands).Write(output, RowFormat.Table);
            return;
        }

        new Rows(
            ["indicator", "series", "withWarnings", "firstYear", "lastYear"],
            tallies.Select(one => new object?[] { one.Key, one.Value.Series, one.Value.Warned, one.Value.First, one.Value.Last }))
            .Write(output, RowFormat.Table);
        var series = tallies.Values.Sum(one => one.Series).ToString("N0", CultureInfo.CurrentCulture);
        output.WriteLine($"\nThat is {series} series, with too many rows to show. {advice}");
        output.Flush();
    }

    private sealed record Tally(long Series, long Warned, int First, int Last)
    {
        public static Tally None { get; } = new(0, 0, int.MaxValue, 0);

        public Tally With(ForecastPublished one) => new(
            Series + 1, Warned + (one.Warnings is [] ? 0 : 1), Math.Min(First, one.Points[0].Year), Math.Max(Last, one.Points[^1].Year));
    }
}
