using Forecaster.Core.Counts;

namespace Forecaster.Core.Evaluation;

/// <summary>One origin of one series.</summary>
/// <param name="Past">All that a model may see: the region's counts up to the origin, sorted.</param>
/// <param name="Outcomes">The series' totals in the years that the forecast covers.</param>
/// <param name="YearlyChange">The mean absolute change in a year up to the origin, declared breaks aside.</param>
internal readonly record struct Trial(int Origin, ArraySegment<Count> Past, ArraySegment<Count> Outcomes, double YearlyChange)
{
    /// <summary>All the region's counts after the origin, sorted.</summary>
    public ArraySegment<Count> Future { get; init; } = [];
}
