using Forecaster.Contracts;
using Forecaster.Files.Cells;

namespace Forecaster.Files.Tables;

/// <summary>One cell of a table, read.</summary>
/// <param name="Row">Holds only until the next observation.</param>
/// <param name="Part">Which of the categories under <c>--sum</c> it is.</param>
internal readonly record struct Observation(Measurement Measurement, RegionDescription Region, Layout Layout, Row Row, int Column, string? Part)
{
    public bool IsMissing => Measurement is { Value: null, Status: not MeasurementStatus.Withdrawn };
}
