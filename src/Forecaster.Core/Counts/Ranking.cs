using Forecaster.Contracts;

namespace Forecaster.Core.Counts;

/// <summary>Decides which of the values reported for one cell is current. The order of arrival does not matter.</summary>
internal static class Ranking
{
    /// <summary>The latest report wins, except that a provisional count with no <c>reportedAt</c> does not replace a final one.</summary>
    /// <param name="reports">Of two that tie, the first is chosen.</param>
    public static CountReport Best(IEnumerable<CountReport> reports)
    {
        var ranked = reports.OrderByDescending(Rank).ToList();
        var first = ranked.FindIndex(report => !IsUndatedProvisional(report));
        return first > 0 && ranked[first].Count.Status is MeasurementStatus.Final or MeasurementStatus.Break ? ranked[first] : ranked[0];
    }

    public static bool IsUndatedProvisional(CountReport report) =>
        report is { Count.Status: MeasurementStatus.Provisional, Report.IsDated: false };

    // A tie is settled by the counts themselves: a withdrawal first, then the firmer status, the larger value and the smaller error.
    private static (DateTime, int, double, double) Rank(CountReport reported)
    {
        var firmness = reported.Count.Status switch
        {
            MeasurementStatus.Withdrawn => 4,
            MeasurementStatus.Break => 3,
            MeasurementStatus.Final => 2,
            MeasurementStatus.Provisional => 1,
            _ => 0,
        };
        return (reported.Report.At, firmness, reported.Count.Value, -reported.Count.StandardError);
    }
}
