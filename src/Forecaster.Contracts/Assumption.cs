namespace Forecaster.Contracts;

/// <summary>A value that the office fixes for a future year. A count for that year replaces it.</summary>
/// <param name="Indicator">
/// That of a forecast, or under <c>cohort</c> its <c>total-fertility-rate</c>, <c>life-expectancy</c> or <c>net-migration</c>.
/// </param>
/// <param name="Value">Null only where it is withdrawn.</param>
public sealed record Assumption(string Region, string Indicator, int Year, double? Value)
{
    /// <summary><see cref="MeasurementStatus.Withdrawn"/> takes it back. Any other status sets it.</summary>
    public MeasurementStatus Status { get; init; }

    /// <summary>It is far from the forecast on purpose, and is not held.</summary>
    public bool Confirmed { get; init; }
}
