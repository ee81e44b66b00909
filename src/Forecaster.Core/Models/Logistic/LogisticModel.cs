using System.Collections.Immutable;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Filtering;
using MathNet.Numerics.LinearAlgebra;

using static Forecaster.Core.Models.Logistic.LogisticStep;

namespace Forecaster.Core.Models.Logistic;

/// <summary>
/// Logistic growth (Agustin, 2019) in an extended Kalman filter whose state is the log of the count, the rate and the log of the capacity.
/// A parameter that the user sets has no variance, so no count moves it. The process noise is estimated from the innovations. N is one more
/// than the count, so that zero has a logarithm.
/// </summary>
internal sealed class LogisticModel : Model
{
    // The constants of this class are judgements, and not from the thesis.
    private const double MaxRate = 0.5;

    // An estimated capacity starts at the first of these multiples of the count, give or take a factor of e. It never falls below the
    // second.
    private const double InitialCapacityMultiple = 4;
    private const double MinCapacityMultiple = 1.1;

    // An innovation beyond this many standard deviations is treated as a level shift, which says little about the rate or the noise.
    private const double JumpThreshold = 3;

    // The noise variance is a running mean over about this many years, and never falls below the floor.
    private const int NoiseWindowYears = 8;
    private const double MinNoiseVariance = 0.0005 * 0.0005;

    // A diffuse prior: this variance is so large beside a year's change that a first count or a break sets the level outright.
    private const double DiffuseVariance = 1e4;

    private static readonly Parameter RateParameter = new("rate", "Yearly growth far below capacity; 0.01 is 1%.", -MaxRate, MaxRate);
    private static readonly Parameter CapacityParameter = new("capacity", "The count at which growth stops.", 1, Limits.Value);
    private static readonly Parameter AreaParameter = new("area", "In km², for a capacity of one person to 100 m².", 0.001, 1e8);

    private static readonly Matrix<double> H = Matrix<double>.Build.DenseOfRowArrays([1, 0, 0]);

    // Intervals use Student's t, because the noise is itself estimated from a few years. The degrees of freedom start at 2 with the first
    // count, and rise to 4.
    private static readonly Lazy<IntervalShape>[] ShapeByWeight =
    [
        .. Enumerable.Range(0, NoiseWindowYears + 1)
            .Select(weight => new Lazy<IntervalShape>(() => IntervalShape.Student((4 + weight) / 3.0))),
    ];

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

    // A series of cases also reads the population, which caps its forecast.
    public override bool Reads(string indicator) => indicator == Indicator || indicator == Indicators.Population;

    public override IReadOnlyList<IndicatorForecast> Forecast(ModelState state, int horizon)
    {
        var learnt = Learnt.From(state);
        var estimate = learnt.Started ? state.Estimate : throw NoTotal();
        var shape = ShapeByWeight[(int)learnt.Weight].Value;
        var years = new Distribution[horizon];
        for (var i = 0; i < horizon; i++)
        {
            estimate = Predict(estimate, learnt.Variance);
            var deviation = Math.Sqrt(estimate.Variance(Level) + (noise.MeasurementVarianceRatio * learnt.Variance));
            years[i] = shape.OnLogScale(estimate[Level], deviation, learnt.Ceiling);
        }

        return [new IndicatorForecast(Indicator, state.Year + 1, years)];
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

    /// <summary>Covariance inflation: adds to the level's variance, so that the next count moves the level and not the rate.</summary>
    private static Estimate InflateLevel(Estimate estimate, double variance) =>
        new(estimate.Mean, estimate.Covariance + Diagonal(variance, 0, 0));

    private (Estimate, Learnt) Correct(Estimate? estimate, Learnt learnt, Count count)
    {
        var z = Math.Log(1 + count.Value);
        if (estimate is null)
        {
            learnt = learnt with { Variance = noise.InitialVariance(z), Weight = 2 };
        }

        var R = Diagonal((noise.MeasurementVarianceRatio * learnt.Variance) + Math.Pow(count.StandardError / (1 + count.Value), 2));
        if (estimate is null || count.Status == MeasurementStatus.Break)
        {
            return (Constrain(KalmanFilter.Correct(InflateLevel(estimate ?? Prior(z), DiffuseVariance), [z], H, R)), learnt);
        }

        var S = KalmanFilter.Expect(estimate, H, R).Variance(0);
        var normalizedSquare = Math.Pow(z - estimate[Level], 2) / S;
        var isJump = normalizedSquare > JumpThreshold * JumpThreshold;
        var corrected = KalmanFilter.Correct(isJump ? InflateLevel(estimate, S * normalizedSquare) : estimate, [z], H, R);

        // The normalised innovation squared averages 1 when the noise variance is right, so the variance is scaled toward that.
        var weight = Math.Min(learnt.Weight + 1, NoiseWindowYears);
        var variance = learnt.Variance * (1 + ((Math.Min(normalizedSquare, JumpThreshold * JumpThreshold) - 1) / weight));
        return (Constrain(corrected), learnt with { Variance = Math.Max(variance, MinNoiseVariance), Weight = weight });
    }

    private Estimate Prior(double level) => new(
        Vector<double>.Build.Dense([level, rate ?? 0, capacity is { } K ? Math.Log(1 + K) : level + Math.Log(InitialCapacityMultiple)]),
        Diagonal(0, rate is null ? noise.RateDeviation * noise.RateDeviation : 0, capacity is null ? 1 : 0));

    private Estimate Predict(Estimate estimate, double variance)
    {
        var (next, A) = From(estimate.Mean, curve);
        next[Level] = Math.Max(next[Level], 0);
        var Q = Diagonal(
            variance + (noise.PoissonScale * Math.Exp(-next[Level])), rate is null ? noise.RateVarianceRatio * variance : 0, 0);
        return KalmanFilter.Predict(estimate, next, A, Q);
    }

    /// <summary>Clamps the rate and the capacity to their valid ranges, which a linearised correction can overstep.</summary>
    private Estimate Constrain(Estimate estimate)
    {
        var x = estimate.Mean;
        x[Rate] = Math.Clamp(x[Rate], -MaxRate, MaxRate);
        x[Capacity] = capacity is null ? Math.Max(x[Capacity], x[Level] + Math.Log(MinCapacityMultiple)) : x[Capacity];
        return new Estimate(x, estimate.Covariance);
    }

    /// <summary>What the model estimates or remembers beside the filter's state.</summary>
    /// <param name="Variance">The process noise: the variance of a year's unexplained change in the log of the count.</param>
    /// <param name="Weight">The number of years that the variance rests on. It is zero until the series has a total.</param>
    /// <param name="Ceiling">The region's last known population, for a series of cases.</param>
    private readonly record struct Learnt(double Variance, double Weight, double Ceiling)
    {
        public bool Started => Weight > 0;

        public static Learnt From(ModelState? state) =>
            state?.Learnt is [var variance, var weight, var ceiling] ? new(variance, weight, ceiling) : new(0, 0, double.PositiveInfinity);

        public ImmutableArray<double> ToValues() => [Variance, Weight, Ceiling];
    }
}
