using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Filtering;
using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Models.Tuberculosis;

/// <summary>
/// The Kalman filter of Ngatini and Indriyani (2022) as published: linear in the numbers of the healthy and the ill, with P₀ = I, Q = 0.01
/// I and R = 0.1 I. The stored state also keeps the last counts of the healthy, the ill and the population.
/// </summary>
/// <param name="startsFromCounts">
/// True to forecast from the last counts, as the paper does. False to forecast from the filter's estimate.
/// </param>
internal sealed class PublishedTuberculosisModel(TuberculosisRates rates, bool startsFromCounts) : Model(TuberculosisModel.Cases)
{
    private const double MeasurementVariance = 0.1;
    private const double Missing = -1;

    private static readonly Matrix<double> I = Matrix<double>.Build.DenseIdentity(2);
    private static readonly Matrix<double> Q = 0.01 * I;

    // The rows measure the healthy, the ill, and their sum. The sum is used in a year that has a population but no cases.
    private static readonly Matrix<double> H = Matrix<double>.Build.DenseOfRowArrays([1, 0], [0, 1], [1, 1]);

    private readonly Matrix<double> A = rates.Matrix;

    public override bool Reads(string indicator) => indicator is TuberculosisModel.Cases or Indicators.Population;

    public override IReadOnlyList<IndicatorForecast> Forecast(ModelState state, int horizon)
    {
        var last = LastCounts.From(state);
        if (state.Mean.IsEmpty)
        {
            throw last.Population == Missing
                ? new InputException($"preset=published needs the region's population in {state.Year} or before")
                : NoTotal();
        }

        var estimate = state.Estimate;
        if (startsFromCounts)
        {
            estimate = new Estimate(Vector<double>.Build.Dense([last.Healthy, last.Ill]), estimate.Covariance);
        }

        var (healthy, ill) = (new Distribution[horizon], new Distribution[horizon]);
        for (var i = 0; i < horizon; i++)
        {
            estimate = KalmanFilter.Predict(estimate, A, Q);
            healthy[i] = Gaussian(estimate, 0, double.PositiveInfinity);
            ill[i] = Gaussian(estimate, 1, last.Population);
        }

        return [new(Indicator, state.Year + 1, ill), new(TuberculosisModel.HealthyPeople, state.Year + 1, healthy)];
    }

    protected override ModelState Correct(ModelState? state, YearCounts counts)
    {
        var (people, cases) = (counts.Total(Indicators.Population), counts.Total(Indicator));
        var population = people?.Value ?? LastCounts.From(state).Population;
        var estimate = state?.Mean.IsEmpty == false ? state.Estimate : null;
        for (var year = state?.Year ?? 0; estimate is not null && year < counts.Year; year++)
        {
            estimate = KalmanFilter.Predict(estimate, A, Q);
        }

        var isBreak = people?.Status == MeasurementStatus.Break || cases?.Status == MeasurementStatus.Break;
        var ill = cases?.Value ?? estimate?[1];
        if (ill is null || population == Missing)
        {
            return new ModelState(counts.Year, [], [], [Missing, Missing, population]);
        }

        var healthy = Math.Max(population - ill.Value, 0);
        estimate = estimate is null || isBreak
            ? new Estimate(Vector<double>.Build.Dense([healthy, ill.Value]), I)
            : Correct(estimate, people, cases);
        return new ModelState(counts.Year, estimate, [healthy, ill.Value, population]);
    }

    private static Estimate Correct(Estimate estimate, Count? people, Count? cases)
    {
        var (peopleVariance, casesVariance) = (Variance(people), Variance(cases));
        double?[] z = [people?.Value - cases?.Value, cases?.Value, cases is null ? people?.Value : null];
        return KalmanFilter.Correct(
            estimate, z, H, Matrix<double>.Build.DenseOfDiagonalArray([peopleVariance, casesVariance, peopleVariance]));

        static double Variance(Count? count) => MeasurementVariance + Math.Pow(count?.StandardError ?? 0, 2);
    }

    private static Distribution Gaussian(Estimate estimate, int state, double ceiling)
    {
        var (mean, deviation) = (estimate[state], Math.Sqrt(estimate.Variance(state) + MeasurementVariance));
        var (to80, to95) = (IntervalShape.Gaussian.To80 * deviation, IntervalShape.Gaussian.To95 * deviation);
        return Distribution.FromQuantiles(mean - to95, mean - to80, mean, mean + to80, mean + to95, ceiling);
    }

    private readonly record struct LastCounts(double Healthy, double Ill, double Population)
    {
        public static LastCounts From(ModelState? state) =>
            state?.Learnt is [var healthy, var ill, var population] ? new(healthy, ill, population) : new(Missing, Missing, Missing);
    }
}
