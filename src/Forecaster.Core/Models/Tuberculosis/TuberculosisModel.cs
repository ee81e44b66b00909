using System.Collections.Immutable;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Filtering;
using MathNet.Numerics.LinearAlgebra;
using static Forecaster.Core.Models.Tuberculosis.TuberculosisStep;

namespace Forecaster.Core.Models.Tuberculosis;

/// <summary>The healthy and the ill in an extended Kalman filter that learns the region's rates and noise.</summary>
internal sealed class TuberculosisModel(TuberculosisRates given) : Model(Cases)
{
    public const string Cases = "tb-cases";
    public const string HealthyPeople = "tb-healthy";

    private const double MostGrowth = 0.2;

    // A population this far beyond any forecast, on the log scale, has a new boundary even where nobody flagged a break.
    private const double Redrawn = 0.15;

    private static readonly Parameter Preset = new("preset", "The paper's matrix and noise, with nothing learnt.", "published");

    private static readonly Parameter Start = new(
        "start", "What the preset forecasts from: the last counts, as in the paper, or its filter's estimate.", "counts", "estimate");

    // What moves with a level: a lasting change in the ill moves their balance too, and a new boundary moves everybody.
    private static readonly Vector<double> HealthyAlone = Direction(healthy: 1, ill: 0, balance: 0);
    private static readonly Vector<double> Everybody = Direction(healthy: 1, ill: 1, balance: 1);
    private static readonly Vector<double> IllForGood = Direction(healthy: 0, ill: 1, balance: 1);
    private static readonly Vector<double> IllInPart = Direction(healthy: 0, ill: 1, balance: TuberculosisNoise.LastingShareOfJump);

    // Student's t, because the noise is itself estimated from a few years.
    private static readonly Lazy<IntervalShape> Shape = new(() => IntervalShape.Student(4));

    public static ModelKind Kind { get; } = new(
        "tuberculosis", Version: 2, "The healthy and the ill. Learns the rates that are not set.", Create)
    {
        Forecasts = [Cases],
        AlsoReads = [Indicators.Population],
        Parameters = [Preset, Start, .. TuberculosisRates.Parameters],
    };

    public override bool Reads(string indicator) => indicator is Cases or Indicators.Population;

    public override IReadOnlyList<IndicatorForecast> Forecast(ModelState state, int horizon)
    {
        var learnt = Learnt.From(state);
        var estimate = learnt.Cases.Started ? state.Estimate : throw NoTotal();
        if (given.Infection is not null && !learnt.People.Started)
        {
            throw new InputException($"a set infection rate needs the region's population in {state.Year} or before");
        }

        var details = Details(estimate, learnt.People.Started);
        var (ill, healthy) = (new ForecastPoint[horizon], new ForecastPoint[horizon]);
        for (var i = 0; i < horizon; i++)
        {
            estimate = Predict(estimate, learnt);
            var variance = estimate.Variance(Ill) + TuberculosisNoise.OfCases(learnt.Cases, estimate[Ill]);
            var deviation = TuberculosisNoise.IntervalScale(variance, learnt.Cases, learnt.Jumps.Later(i + 1));
            ill[i] = Shape.Value.OnLogScale(state.Year + 1 + i, estimate[Ill], deviation, learnt.Ceiling);
            healthy[i] = Shape.Value.OnLogScale(state.Year + 1 + i, estimate[Healthy], Math.Sqrt(estimate.Variance(Healthy)));
        }

        var own = new IndicatorForecast(Cases, ill) { Details = details };
        return learnt.People.Started ? [own, new IndicatorForecast(HealthyPeople, healthy)] : [own];
    }

    protected override ModelState Correct(ModelState? state, YearCounts counts)
    {
        var learnt = Learnt.From(state);
        var estimate = state?.Estimate ?? TuberculosisNoise.Prior(given);
        for (var year = state?.Year ?? counts.Year; year < counts.Year; year++)
        {
            estimate = Predict(estimate, learnt);
        }

        learnt = learnt with { Jumps = learnt.Jumps.Later(counts.Year - state?.Year ?? 0) };
        var cases = counts.Total(Cases);
        if (counts.Total(Indicators.Population) is { } population)
        {
            var healthy = Math.Max(population.Value - (cases?.Value ?? (Math.Exp(estimate[Ill]) - 1)), 0);
            (estimate, var noise) = CorrectHealthy(estimate, learnt.People, population with { Value = healthy });
            learnt = learnt with { People = noise, Ceiling = population.Value };
        }

        if (cases is { } count)
        {
            (estimate, learnt) = CorrectIll(estimate, learnt, count);
        }

        return new ModelState(counts.Year, Bound(estimate), learnt.ToValues());
    }

    private static Model Create(string indicator, ModelParameters parameters) => (parameters.Word(Preset), parameters.Word(Start)) switch
    {
        (null, null) => new TuberculosisModel(TuberculosisRates.Unknown.With(parameters)),
        (null, _) => throw new InputException("start applies only with preset=published"),
        (_, var start) => new PublishedTuberculosisModel(TuberculosisRates.Published.With(parameters), start != "estimate"),
    };

    private static Vector<double> Direction(double healthy, double ill, double balance) =>
        Vector<double>.Build.Dense([healthy, ill, balance, 0, 0, 0]);

    private static (Estimate, LearntNoise) CorrectHealthy(Estimate estimate, LearntNoise noise, Count count)
    {
        var z = Math.Log(1 + count.Value);
        var known = noise.Started ? noise : TuberculosisNoise.FirstOfPeople(z);
        var measured = new LevelCount(Healthy, z, TuberculosisNoise.OfPeople(known), count.StandardError / (1 + count.Value));
        if (!noise.Started)
        {
            return (LevelCorrection.Restart(estimate, measured, HealthyAlone), known);
        }

        var shift = z - estimate[Healthy];
        if (count.Status == MeasurementStatus.Break || Math.Abs(shift) > Redrawn + (3 * Math.Sqrt(estimate.Variance(Healthy) + measured.R)))
        {
            // A new boundary takes or brings cases with the people, in a proportion that is only a guess.
            return (LevelCorrection.Restart(estimate, measured, Everybody).Loosen(IllForGood, shift * shift), known);
        }

        var correction = LevelCorrection.Of(estimate, measured, HealthyAlone, TuberculosisNoise.PeopleJump);
        return (correction.Estimate, TuberculosisNoise.LearnPeople(noise, correction.Surprise));
    }

    private static (Estimate, Learnt) CorrectIll(Estimate estimate, Learnt learnt, Count count)
    {
        var (z, noise) = (Math.Log(1 + count.Value), learnt.Cases);
        var known = noise.Started ? noise : TuberculosisNoise.FirstOfCases(z);
        var measured = new LevelCount(Ill, z, TuberculosisNoise.OfCases(known, z), count.StandardError / (1 + count.Value));
        if (!noise.Started || count.Status == MeasurementStatus.Break)
        {
            learnt = learnt with { Cases = known, Jumps = learnt.Jumps.Restarted() };
            return (LevelCorrection.Restart(estimate, measured, IllForGood), learnt);
        }

        var correction = LevelCorrection.Of(estimate, measured, IllInPart, TuberculosisNoise.CasesJump);
        return (correction.Estimate, learnt with
        {
            Cases = TuberculosisNoise.LearnCases(noise, correction.Surprise),
            Jumps = TuberculosisNoise.LearnJumps(learnt.Jumps, correction),
        });
    }

    private Estimate Predict(Estimate estimate, Learnt learnt)
    {
        var next = From(estimate.States(), given, learnt.People.Started);
        if (!learnt.Cases.Started)
        {
            // Years of population alone say nothing of the ill, who start afresh at their first count.
            (next[Ill], next[Balance], next[Trend]) = (0, 0, estimate.States()[Trend]);
        }

        var Q = TuberculosisNoise.OfYear(given, learnt.People, learnt.Cases, next[Healthy].Value, next[Ill].Value);
        return estimate.Predict(next, Q).Limit(TuberculosisNoise.MostDeviations);
    }

    /// <summary>Keeps what is learnt where the model makes sense, which a linearised correction knows nothing of.</summary>
    private Estimate Bound(Estimate estimate)
    {
        var x = estimate.Mean;
        foreach (var level in (int[])[Healthy, Ill, Balance])
        {
            x[level] = Math.Clamp(x[level], 0, Math.Log(1 + Limits.Value));
        }

        x[Trend] = Math.Clamp(x[Trend], -0.5, 0.5);
        x[Growth] = given.HealthyGrowth ?? Math.Clamp(x[Growth], -MostGrowth, MostGrowth);
        x[Recovery] = Math.Clamp(x[Recovery], -3, 3);
        return new Estimate(x, estimate.Covariance);
    }

    private Dictionary<string, object> Details(Estimate estimate, bool hasPopulation)
    {
        var x = estimate.States();
        var details = new Dictionary<string, object> { ["recovery"] = Detail.Rounded(RecoveryRate(x, given).Value) };
        if (hasPopulation)
        {
            var infection = given.Infection ?? Math.Min(NewCases(x, given, hasPopulation).Value / Math.Exp(estimate[Healthy]), 1);
            details["infection"] = Detail.Rounded(infection);
            details["healthyGrowth"] = Detail.Rounded(estimate[Growth]);
        }
        else
        {
            details["note"] = "no population is known up to the origin, so the healthy are not forecast";
        }

        return details;
    }

    /// <param name="Ceiling">The region's last known population.</param>
    private readonly record struct Learnt(LearntNoise People, LearntNoise Cases, LearntJumps Jumps, double Ceiling)
    {
        public static Learnt From(ModelState? state) =>
            state?.Learnt is [var people, var peopleWeight, var cases, var casesWeight, var jumps, var jumpYears, var unseen, var ceiling]
                ? new(new(people, peopleWeight), new(cases, casesWeight), new(jumps, jumpYears, unseen), ceiling)
                : new(default, default, LearntJumps.First, Limits.Value);

        public ImmutableArray<double> ToValues() =>
            [People.Variance, People.Weight, Cases.Variance, Cases.Weight, Jumps.Variance, Jumps.Years, Jumps.Unseen, Ceiling];
    }
}
