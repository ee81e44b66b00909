using System.Collections.Immutable;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Filtering;
using MathNet.Numerics.LinearAlgebra;

using static Forecaster.Core.Models.Tuberculosis.TuberculosisStep;

namespace Forecaster.Core.Models.Tuberculosis;

/// <summary>
/// The two-compartment model of Ngatini and Indriyani (2022), for the healthy and the ill, in an extended Kalman filter. Unlike the paper's
/// filter, it estimates the region's own rates and noise. The limits in this class are judgements.
/// </summary>
internal sealed class TuberculosisModel(TuberculosisRates given) : Model(Cases), IInterventionModel
{
    public const string Cases = "tb-cases";
    public const string HealthyPeople = "tb-healthy";

    private const double MaxGrowth = 0.2;

    // A population that misses its prediction by this much on the log scale, beyond three standard deviations, is treated as a boundary
    // change even if it is not marked as a break.
    private const double BoundaryChangeThreshold = 0.15;

    private static readonly Parameter Preset = new("preset", "The paper's matrix and noise, with nothing learnt.", "published");

    private static readonly Parameter Start = new(
        "start", "What the preset forecasts from: the last counts, as in the paper, or its filter's estimate.", "counts", "estimate");

    // The directions in which the state moves when a level shifts. A permanent shift in the ill also moves their equilibrium, and a
    // boundary change moves all three levels.
    private static readonly Vector<double> HealthyShift = Direction(healthy: 1, ill: 0, equilibrium: 0);
    private static readonly Vector<double> BoundaryShift = Direction(healthy: 1, ill: 1, equilibrium: 1);
    private static readonly Vector<double> PermanentIllShift = Direction(healthy: 0, ill: 1, equilibrium: 1);
    private static readonly Vector<double> PartlyPermanentIllShift =
        Direction(healthy: 0, ill: 1, equilibrium: TuberculosisNoise.PermanentShareOfJump);

    // Intervals use Student's t, because the noise is itself estimated from a few years.
    private static readonly Lazy<IntervalShape> Shape = new(() => IntervalShape.Student(4));

    public static ModelKind Kind { get; } = new(
        "tuberculosis", Version: 2, "The healthy and the ill. Learns the rates that are not set.", Create)
    {
        Forecasts = [Cases],
        AlsoReads = [Indicators.Population],
        Parameters = [Preset, Start, .. TuberculosisRates.Parameters],
    };

    public IReadOnlyList<string> Rates { get; } = [Interventions.Recovery, Interventions.Infection];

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
        var (ill, healthy) = (new Distribution[horizon], new Distribution[horizon]);
        for (var i = 0; i < horizon; i++)
        {
            estimate = Predict(estimate, learnt);
            var variance = estimate.Variance(Ill) + TuberculosisNoise.CasesMeasurementVariance(learnt.Cases, estimate[Ill]);
            var deviation = TuberculosisNoise.IntervalScale(variance, learnt.Cases, learnt.Jumps.Later(i + 1));
            ill[i] = Shape.Value.OnLogScale(estimate[Ill], deviation, learnt.Ceiling);
            healthy[i] = Shape.Value.OnLogScale(estimate[Healthy], Math.Sqrt(estimate.Variance(Healthy)));
        }

        var own = new IndicatorForecast(Cases, state.Year + 1, ill) { Details = details };
        return learnt.People.Started ? [own, new IndicatorForecast(HealthyPeople, state.Year + 1, healthy)] : [own];
    }

    public string Caveat(ModelState state, Interventions changes) =>
        (given.Recovery is null
            ? "they show only the balance of infection and recovery, so today's recovery is mostly the model's prior; set it if it is known"
            : "it takes today's recovery as it was set")
        + (Learnt.From(state).People.Started || !changes.Change(Interventions.Infection)
            ? ""
            : ". With no population, only a factor on infection has any effect");

    // N₂′ = (1 + g₂ − α₂) N₂ + α₁ N₁. The ill are so small a share that the healthy who can fall ill are those of the unchanged path.
    public IEnumerable<(string Indicator, double Ratio)> Effects(ModelState state, int horizon, Interventions changes)
    {
        // Keeps a ratio at 1 where nobody is ill.
        const double Trace = 1e-6;
        var (x, hasPopulation) = (state.Estimate.States(), Learnt.From(state).People.Started);
        var (plain, changed) = (Math.Exp(x[Ill].Value) - 1, Math.Exp(x[Ill].Value) - 1);
        for (var year = state.Year + 1; year <= state.Year + horizon; year++)
        {
            var (healthy, recovery) = (Math.Exp(x[Healthy].Value), RecoveryRate(x, given).Value);
            var infected = Math.Max(NewCases(x, given, hasPopulation).Value, 0);
            var changedInfected = hasPopulation
                ? healthy * changes.In(year, Interventions.Infection, infected / healthy)
                : new Interventions([.. changes.Changes.Where(one => one.IsFactor)]).In(year, Interventions.Infection, infected);
            plain = Next(plain, recovery, infected);
            changed = Next(changed, changes.In(year, Interventions.Recovery, recovery), changedInfected);
            x = From(x, given, hasPopulation);
            yield return (Cases, (changed + Trace) / (plain + Trace));
            yield return (HealthyPeople, Math.Max(1 + ((plain - changed) / Math.Exp(x[Healthy].Value)), 0));
        }

        double Next(double ill, double recovery, double infected) => (Math.Max(1 + given.IllGrowth - recovery, 0) * ill) + infected;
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

        return new ModelState(counts.Year, Constrain(estimate), learnt.ToValues());
    }

    private static Model Create(string indicator, ModelParameters parameters) => (parameters.Word(Preset), parameters.Word(Start)) switch
    {
        (null, null) => new TuberculosisModel(TuberculosisRates.Unknown.With(parameters)),
        (null, _) => throw new InputException("start applies only with preset=published"),
        (_, var start) => new PublishedTuberculosisModel(TuberculosisRates.Published.With(parameters), start != "estimate"),
    };

    private static Vector<double> Direction(double healthy, double ill, double equilibrium) =>
        Vector<double>.Build.Dense([healthy, ill, equilibrium, 0, 0, 0]);

    private static (Estimate, AdaptiveNoise) CorrectHealthy(Estimate estimate, AdaptiveNoise noise, Count count)
    {
        var z = Math.Log(1 + count.Value);
        var startedNoise = noise.Started ? noise : TuberculosisNoise.InitialPeopleNoise(z);
        var measured = new LevelMeasurement(
            Healthy, z, TuberculosisNoise.PeopleMeasurementVariance(startedNoise), count.StandardError / (1 + count.Value));
        if (!noise.Started)
        {
            return (LevelCorrection.Restart(estimate, measured, HealthyShift), startedNoise);
        }

        var shift = z - estimate[Healthy];
        if (count.Status == MeasurementStatus.Break
            || Math.Abs(shift) > BoundaryChangeThreshold + (3 * Math.Sqrt(estimate.Variance(Healthy) + measured.R)))
        {
            // A boundary change is assumed to move the cases in proportion to the people. That is a guess, so the variance of the cases is
            // inflated by the square of the shift.
            return (LevelCorrection.Restart(estimate, measured, BoundaryShift).Inflate(PermanentIllShift, shift * shift), startedNoise);
        }

        var correction = LevelCorrection.Of(estimate, measured, HealthyShift, TuberculosisNoise.PeopleJumpThreshold);
        return (correction.Estimate, TuberculosisNoise.LearnPeople(noise, correction.NormalizedSquare));
    }

    private static (Estimate, Learnt) CorrectIll(Estimate estimate, Learnt learnt, Count count)
    {
        var (z, noise) = (Math.Log(1 + count.Value), learnt.Cases);
        var startedNoise = noise.Started ? noise : TuberculosisNoise.InitialCasesNoise(z);
        var measured = new LevelMeasurement(
            Ill, z, TuberculosisNoise.CasesMeasurementVariance(startedNoise, z), count.StandardError / (1 + count.Value));
        if (!noise.Started || count.Status == MeasurementStatus.Break)
        {
            learnt = learnt with { Cases = startedNoise, Jumps = learnt.Jumps.Restarted() };
            return (LevelCorrection.Restart(estimate, measured, PermanentIllShift), learnt);
        }

        var correction = LevelCorrection.Of(estimate, measured, PartlyPermanentIllShift, TuberculosisNoise.CasesJumpThreshold);
        return (correction.Estimate, learnt with
        {
            Cases = TuberculosisNoise.LearnCases(noise, correction.NormalizedSquare),
            Jumps = TuberculosisNoise.LearnJumps(learnt.Jumps, correction),
        });
    }

    private Estimate Predict(Estimate estimate, Learnt learnt)
    {
        var next = From(estimate.States(), given, learnt.People.Started);
        if (!learnt.Cases.Started)
        {
            // Until cases are counted, the states of the ill are held at their priors. The first count of cases initialises them.
            (next[Ill], next[IllEquilibrium], next[Trend]) = (0, 0, estimate.States()[Trend]);
        }

        var Q = TuberculosisNoise.ProcessNoise(given, learnt.People, learnt.Cases, next[Healthy].Value, next[Ill].Value);
        return estimate.Predict(next, Q).CapDeviations(TuberculosisNoise.MaxDeviations);
    }

    /// <summary>Clamps each state to its valid range, which a linearised correction can overstep.</summary>
    private Estimate Constrain(Estimate estimate)
    {
        var x = estimate.Mean;
        foreach (var level in (int[])[Healthy, Ill, IllEquilibrium])
        {
            x[level] = Math.Clamp(x[level], 0, Math.Log(1 + Limits.Value));
        }

        x[Trend] = Math.Clamp(x[Trend], -0.5, 0.5);
        x[Growth] = given.HealthyGrowth ?? Math.Clamp(x[Growth], -MaxGrowth, MaxGrowth);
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

    /// <summary>What the model estimates or remembers beside the filter's state.</summary>
    /// <param name="Ceiling">The region's last known population, which caps the forecast of cases.</param>
    private readonly record struct Learnt(AdaptiveNoise People, AdaptiveNoise Cases, JumpVariance Jumps, double Ceiling)
    {
        public static Learnt From(ModelState? state) =>
            state?.Learnt is
                [var people, var peopleWeight, var cases, var casesWeight, var jumps, var jumpYears, var unobserved, var ceiling]
                ? new(new(people, peopleWeight), new(cases, casesWeight), new(jumps, jumpYears, unobserved), ceiling)
                : new(default, default, JumpVariance.Prior, Limits.Value);

        public ImmutableArray<double> ToValues() =>
            [People.Variance, People.Weight, Cases.Variance, Cases.Weight, Jumps.Variance, Jumps.Years, Jumps.UnobservedYears, Ceiling];
    }
}
