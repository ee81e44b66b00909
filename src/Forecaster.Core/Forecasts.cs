using Forecaster.Contracts;
using Forecaster.Core.Regions;

namespace Forecaster.Core;

/// <summary>The service's numbers, for a program that wants no broker or store.</summary>
public static class Forecasts
{
    // There is no clock here, so no year is refused for lying ahead.
    private static readonly DateTimeOffset EndOfTime = new(9000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Takes a submission's counts, parents and models by the service's own rules, and forecasts every series.</summary>
    /// <param name="horizon">Years to forecast, from 1 to 100.</param>
    /// <exception cref="InputException">The submission is empty or past a limit.</exception>
    public static ForecastResult Compute(Submission submission, int horizon)
    {
        ArgumentNullException.ThrowIfNull(submission);
        ArgumentOutOfRangeException.ThrowIfLessThan(horizon, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(horizon, Limits.Horizon);
        var store = new MemoryStore();
        var receipt = store.Take(submission, EndOfTime);
        return new ForecastResult([.. store.Forecast(horizon)], receipt.Rejected);
    }
}

/// <summary>What <see cref="Core.Forecasts.Compute"/> gives.</summary>
public sealed class ForecastResult
{
    internal ForecastResult(List<RegionForecasts> regions, IReadOnlyList<Rejection> rejected)
    {
        Forecasts = [.. regions.SelectMany(region => region.Forecasts).Select(forecast => forecast.ToMessage())];
        Failures = [.. regions.SelectMany(region => region.Failures).Select(one => (one.Region.Region, one.Indicator, one.Reason))];
        Rejected = rejected;
    }

    /// <summary>By region and indicator, as a run would publish them, but with no ids, time or version.</summary>
    public IReadOnlyList<ForecastPublished> Forecasts { get; }

    /// <summary>The series that could not be forecast.</summary>
    public IReadOnlyList<(string Region, string Indicator, string Reason)> Failures { get; }

    /// <summary>The entries of the submission that were left out.</summary>
    public IReadOnlyList<Rejection> Rejected { get; }
}
