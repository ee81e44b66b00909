namespace Forecaster.Contracts;

/// <summary>A value that the office fixes for a future year. A count for that year replaces it.</summary>
/// <param name="Indicator">
/// That of a forecast, or under <c>cohort</c> its <c>total-fertility-rate</c>, <c>life-expectancy</c> or <c>net-migration</c>.
/// </param>
/// <param name="Value">Null where it is withdrawn, or has a <see cref="Factor"/>.</param>
public sealed record Assumption(string Region, string Indicator, int Year, double? Value)
{
    /// <summary><see cref="MeasurementStatus.Withdrawn"/> takes it back. Any other status sets it.</summary>
    public MeasurementStatus Status { get; init; }

    /// <summary>It is far from the forecast on purpose, and is not held.</summary>
    public bool Confirmed { get; init; }

    /// <summary>With <see cref="Age"/>, fixes one group of <c>population</c>. A <c>life-expectancy</c> may have a sex too.</summary>
    public Sex? Sex { get; init; }

    /// <summary>Such as <c>0-4</c>, <c>37</c> or <c>85+</c>.</summary>
    public string? Age { get; init; }

    /// <summary>In place of a value: that many times what the forecast would otherwise use in that year.</summary>
    public double? Factor { get; init; }

    /// <summary>The scenario that it belongs to, as a slug. Null or <c>main</c> for the main forecast.</summary>
    public string? Scenario { get; init; }
}
