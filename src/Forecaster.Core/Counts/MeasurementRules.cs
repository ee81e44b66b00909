using Forecaster.Contracts;

namespace Forecaster.Core.Counts;

/// <summary>What makes a measurement valid, whether it came in a file, a message or a request.</summary>
internal static class MeasurementRules
{
    /// <summary>Why the measurement cannot be stored, or null if it can.</summary>
    /// <param name="lastYear">The latest year allowed, which is next year.</param>
    public static string? Fault(Measurement measurement, int lastYear) =>
        RegionKey.Fault(measurement.Region)
        ?? Indicators.Fault(measurement.Indicator)
        ?? FaultWithinSeries(measurement, lastYear);

    /// <summary>Like <see cref="Fault"/>, for a measurement whose region and indicator are known to be valid.</summary>
    public static string? FaultWithinSeries(Measurement measurement, int lastYear) =>
        YearFault(measurement.Year, lastYear)
        ?? ValueFault(measurement)
        ?? RangeFault("standardError", measurement.StandardError)
        ?? AgeFault(measurement.Age);

    /// <summary>Whether a valid measurement that has a value would be valid with this year and value too.</summary>
    public static bool AreInLimits(int year, double value, int lastYear) =>
        year >= Limits.FirstYear && year <= lastYear && value is >= 0 and <= Limits.Value;

    /// <summary>The count that a measurement without a <see cref="Fault"/> gives.</summary>
    public static Count ToCount(Measurement measurement) =>
        // Adding zero turns −0 into 0, which is what every database reads back.
        new(measurement.Indicator, measurement.Year, (measurement.Value ?? 0) + 0.0)
        {
            Sex = measurement.Sex,
            Age = measurement.Age is not null && AgeGroup.TryParse(measurement.Age, out var age) ? age : null,
            StandardError = measurement.Value is null ? 0 : (measurement.StandardError ?? 0) + 0.0,
            Status = measurement.Status,
        };

    private static string? YearFault(int year, int lastYear) =>
        year < Limits.FirstYear || year > lastYear ? $"year {year} is outside the limits of {Limits.FirstYear} to {lastYear}" : null;

    private static string? ValueFault(Measurement measurement) => (measurement.Status, measurement.Value) switch
    {
        (MeasurementStatus.Withdrawn, null) => null,
        (MeasurementStatus.Withdrawn, _) => "a withdrawn count has no value",
        (_, null) => "value is missing",
        _ => RangeFault("value", measurement.Value),
    };

    private static string? RangeFault(string field, double? number) =>
        number is null or (>= 0 and <= Limits.Value)
            ? null
            : $"{field} {UserText.Number(number.Value)} is outside the limits of 0 to 10^12";

    private static string? AgeFault(string? age) =>
        age is null || AgeGroup.TryParse(age, out _) ? null : $"age {UserText.Quote(age)} must look like 37, 0-4 or 85+";
}
