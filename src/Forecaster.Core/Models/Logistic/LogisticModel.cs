using System.Collections.Immutable;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Filtering;
using MathNet.Numerics.LinearAlgebra;
using static Forecaster.Core.Models.Logistic.LogisticStep;

namespace Forecaster.Core.Models.Logistic;

/// <summary>
/// Logistic growth in an extended Kalman filter over the count, the rate and the capacity.
/// A parameter that is given has no variance, so no count moves it. The noise is learnt from the innovations.
/// N is one more than the count, so that zero has a logarithm.
/// </summary>
internal sealed class LogisticModel : Model
{
    private const double MostRate = 0.5;

    // A learnt capacity starts at this multiple of the first count, give or take a factor of e, and stays above the count.
    private const double FirstHeadroom = 4;
    private const double LeastHeadroom = 1.1;

    // An innovation past this many deviations is a jump in the level, and says little about the rate or the noise.
    private const double Jump = 3;

    // The noise is a running mean over about this many years, and is never believed to be under the floor.
    private const int Memory = 8;
    private const double NoiseFloor = 0.0005 * 0.0005;

    // Large beside any year's change, so that a first count or a break sets the level outright.
    private const double Unknown = 1e4;

    private static readonly Parameter RateParameter = new("rate", "Yearly growth far below capacity; 0.01 is 1%.", -MostRate, MostRate);
    private static readonly Parameter CapacityParameter = new("capacity", "The count at which growth stops.", 1, Limits.Value);
    private static readonly Parameter AreaParameter = new("area", "In km², for a capacity of one person to 100 m².", 0.001, 1e8);

    private static readonly Matrix<double> H = Matrix<double>.Build.DenseOfRowArrays([1, 0, 0]);

    // Student's t, because the noise is itself estimated from a few years: 2 degrees of freedom at the first count, rising to 4.
    private static readonly Lazy<IntervalShape>[] ShapeByWeight =
        [.. Enumerable.Range(0, Memory + 1).Select(weight => new Lazy<IntervalShape>(() => IntervalShape.Student((4 + weight) / 3.0)))];

    private readonly LogisticCurve curve;
    private readonly LogisticNoise noise;
    private readonly double? rate;
    private readonly double? capacity;

    private LogisticModel(LogisticCurve curve, string indicator, ModelParameters parameters)
        : base(indicator)
    {
        if (parameters.Number(CapacityParameter) is not null && parameters.Number(AreaParameter) is not null)
        {
            throw new InputException("set capacity or area, not both");
        }

        this.curve = curve;
        noise = LogisticNoise.Of(indicator);
        rate = parameters.Number(RateParameter);
        capacity = parameters.Number(CapacityParameter) ?? (parameters.Number(AreaParameter) * LogisticCurve.PeoplePerSquareKilometre);
    }

    public static ModelKind Linear { get; } = Kind("logistic-linear", "Growth slows in step with crowding.", LogisticCurve.Linear);

    public static ModelKind Parabolic { get; } = Kind("logistic-parabolic", "Growth slows with crowding squared.", LogisticCurve.Parabolic);

    // Cases cannot outnumber the people.
    public override bool Reads(string indicator) => indicator == Indicator || indicator == Indicators.Population;

    public override IReadOnlyList<IndicatorForecast> Forecast(ModelState state, int horizon)
    {
        var learnt = Learnt.From(state);
        var estimate = learnt.Started ? state.Estimate : throw NoTotal();
        var shape = ShapeByWeight[(int)learnt.Weight].Value;
        var points = new ForecastPoint[horizon];
        for (var i = 0; i < horizon; i++)
        {
            estimate = Predict(estimate, learnt.Variance);
            var deviation = Math.Sqrt(estimate.Variance(Level) + (noise.CountShare * learnt.Variance));
            points[i] = shape.OnLogScale(state.Year + 1 + i, estimate[Level], deviation, learnt.Ceiling);
        }

        return [new IndicatorForecast(Indicator, points)];
    }

    protected override ModelState Correct(ModelState? state, YearCounts counts)
    {
        var learnt = Learnt.From(state);
        var estimate = learnt.Started ? state?.Estimate : null;
        for (var year = state?.Year ?? 0; estimate is not null && year < counts.Year; year++)
        {
            estimate = Predict(estimate, learnt.Variance);
        }

        if (counts.Total(Indicator) is { } count)
        {
            (estimate, learnt) = Correct(estimate, learnt, count);
        }

        if (Indicator != Indicators.Population && counts.Total(Indicators.Population) is { } population)
        {
            learnt = learnt with { Ceiling = population.Value };
        }

        return new ModelState(counts.Year, estimate?.MeanValues ?? [], estimate?.CovarianceValues ?? [], learnt.ToValues());
    }

    private static ModelKind Kind(string name, string summary, LogisticCurve curve) =>
        new(name, Version: 1, $"{summary} Learns what is not set.", (indicator, set) => new LogisticModel(curve, indicator, set))
        {
            Parameters = [RateParameter, CapacityParameter, AreaParameter],
        };

    private static Matrix<double> Diagonal(params double[] entries) => Matrix<double>.Build.DenseOfDiagonalArray(entries);

    private static Estimate Loosen(Estimate estimate, double variance) =>
        new(estimate.Mean, estimate.Covariance + Diagonal(variance, 0, 0));

    private (Estimate, Learnt) Correct(Estimate? estimate, Learnt learnt, Count count)
    {
        var z = Math.Log(1 + count.Value);
        if (estimate is null)
        {
            learnt = learnt with { Variance = noise.FirstVariance(z), Weight = 2 };
        }

        var R = Diagonal((noise.CountShare * learnt.Variance) + Math.Pow(count.StandardError / (1 + count.Value), 2));
        if (estimate is null || count.Status == MeasurementStatus.Break)
        {
            return (Bound(KalmanFilter.Correct(Loosen(estimate ?? Prior(z), Unknown), [z], H, R)), learnt);
        }

        var S = KalmanFilter.Expect(estimate, H, R).Variance(0);
        var surprise = Math.Pow(z - estimate[Level], 2) / S;
        var isJump = surprise > Jump * Jump;
        var corrected = KalmanFilter.Correct(isJump ? Loosen(estimate, S * surprise) : estimate, [z], H, R);

        // The squared innovation over S is 1 on average where the noise is right.
        var weight = Math.Min(learnt.Weight + 1, Memory);
        var variance = learnt.Variance * (1 + ((Math.Min(surprise, Jump * Jump) - 1) / weight));
        return (Bound(corrected), learnt with { Variance = Math.Max(variance, NoiseFloor), Weight = weight });
    }

    private Estimate Prior(double level) => new(
        Vector<double>.Build.Dense([level, rate ?? 0, capacity is { } K ? Math.Log(1 + K) : level + Math.Log(FirstHeadroom)]),
        Diagonal(0, rate is null ? noise.RateDeviation * noise.RateDeviation : 0, capacity is null ? 1 : 0));

    private Estimate Predict(Estimate estimate, double variance)
    {
        var (next, A) = From(estimate.Mean, curve);
        next[Level] = Math.Max(next[Level], 0);
        var Q = Diagonal(variance + (noise.Counting * Math.Exp(-next[Level])), rate is null ? noise.RateShare * variance : 0, 0);
        return KalmanFilter.Predict(estimate, next, A, Q);
    }

    /// <summary>Keeps what is learnt where the model makes sense, which a linearised correction knows nothing of.</summary>
    private Estimate Bound(Estimate estimate)
    {
        var x = estimate.Mean;
        x[Rate] = Math.Clamp(x[Rate], -MostRate, MostRate);
        x[Capacity] = capacity is null ? Math.Max(x[Capacity], x[Level] + Math.Log(LeastHeadroom)) : x[Capacity];
        return new Estimate(x, estimate.Covariance);
    }

    /// <param name="Variance">Of a year's unexplained change in the level.</param>
    /// <param name="Weight">How many years that rests on. Zero until the series has a total.</param>
    /// <param name="Ceiling">The region's last known population, for a series of cases.</param>
    private readonly record struct Learnt(double Variance, double Weight, double Ceiling)
    {
        public bool Started => Weight > 0;

        public static Learnt From(ModelState? state) =>
            state?.Learnt is [var variance, var weight, var ceiling] ? new(variance, weight, ceiling) : new(0, 0, double.PositiveInfinity);

        public ImmutableArray<double> ToValues() => [Variance, Weight, Ceiling];
    }
}
