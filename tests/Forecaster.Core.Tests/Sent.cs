using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;

namespace Forecaster.Core.Tests;

/// <summary>Submissions, sent one after the other, and what a run would then publish.</summary>
internal sealed class Sent
{
    private readonly MemoryStore store = new();

    public Horizon Horizon { get; set; } = 5;

    public SubmissionProcessed Receipt { get; private set; } = null!;

    /// <summary>The years that are held, of all regions.</summary>
    public List<int> HeldYears => [.. Holds.Select(hold => hold.Year).Distinct()];

    public List<HeldCount> Holds
    {
        get
        {
            Forecasts();
            return [.. store.Holds];
        }
    }

    public ForecastPublished this[string region] => Forecasts().Single(forecast => forecast.Region == region);

    /// <summary>Counts of people in consecutive years, of which the last is given.</summary>
    public static Measurement[] Until(int lastYear, string region, params double[] values) =>
        [.. values.Select((value, i) => new Measurement(region, "population", lastYear - values.Length + 1 + i, value))];

    /// <summary>Ten years of the same count.</summary>
    public static Measurement[] Steady(int lastYear, string region, double value) =>
        Until(lastYear, region, [.. Enumerable.Repeat(value, 10)]);

    public Sent Counts(params IEnumerable<Measurement> counts) => Send(new Submission { Measurements = [.. counts] });

    public Sent Regions(params RegionDescription[] regions) => Send(new Submission { Regions = regions });

    public Sent Under(string parent, params string[] children) =>
        Regions([.. children.Select(child => new RegionDescription(child) { Parent = parent })]);

    public Sent Assume(params Assumption[] assumptions) => Send(new Submission { Assumptions = assumptions });

    /// <summary>For a test that expects rejections, which are then in <see cref="Receipt"/>.</summary>
    public Sent TryAssume(params Assumption[] assumptions) => TrySend(new Submission { Assumptions = assumptions });

    /// <summary>Fails the test if anything is rejected, so that no test passes on entries that never arrived.</summary>
    public Sent Send(Submission submission)
    {
        Assert.Empty(TrySend(submission).Receipt.Rejected);
        return this;
    }

    /// <inheritdoc cref="TryAssume"/>
    public Sent TrySend(Submission submission)
    {
        Receipt = store.Take(submission, new DateTimeOffset(2026, 6, 1, 0, 0, 0, TimeSpan.Zero));
        return this;
    }

    public List<ForecastPublished> Forecasts(bool isHolding = true, bool isReconciling = true) =>
        [.. store.Forecast(Horizon, isHolding, isReconciling)
            .SelectMany(region => region.Forecasts).Select(forecast => forecast.ToMessage())];

    /// <summary>By region, for a test with one indicator.</summary>
    public Dictionary<string, PublishedDistribution> Distributions() => store.Forecast(Horizon).SelectMany(region => region.Forecasts)
        .ToDictionary(forecast => forecast.Region.Region, forecast => forecast.ToDistribution());

    public string Warnings(string region) => string.Join(';', this[region].Warnings.Select(warning => warning.Kind));

    /// <summary>Checks that the region's next year is within 3% of a value.</summary>
    public void AssertNear(string region, double value) => Assert.InRange(this[region].Points[0].Value, 0.97 * value, 1.03 * value);
}
