using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;
using static Forecaster.Core.Models.Cohort.Filter.CohortNoise;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>
/// The prior and the AR(1) dynamics of a state of fertility, mortality or migration: x′ = mean + damping · (x − mean), plus the state of
/// its trend if it has one.
/// </summary>
/// <param name="Deviation">The prior standard deviation around <paramref name="LongRunMean"/>, in the base year.</param>
/// <param name="Bound">How far from zero a correction may take the state.</param>
internal sealed record RateProcess(int State, double LongRunMean, double Deviation, double Damping, double StepVariance, double Bound)
{
    // The rates stay within a factor of about seven of their table. This and the damping below are judgements.
    private const double LevelBound = 2;

    // The shape of the life table changes over generations.
    private const double ShapeDamping = 0.995;

    public int? Trend { get; init; }

    /// <summary>Whether it stays at its <see cref="LongRunMean"/>.</summary>
    public bool IsFixed { get; private init; }

    public static IEnumerable<RateProcess> All(CohortSettings settings, CohortMemory memory, double people)
    {
        const double MaxTrend = CohortSettings.MaxTrend;
        const double MaxMigration = CohortSettings.MaxMigration;
        var (hasFertility, hasMortality) = (memory.GivenFertility is not null, memory.GivenMortality is not null);
        var fertility = hasFertility ? FertilityDeviation : GuessedFertility;
        var step = hasFertility || memory.HasBirths ? FertilityStep : GuessedFertilityStep;
        yield return new(Fertility, 0, fertility, 1, step * step, LevelBound) { Trend = FertilityTrend };
        var decline = FertilityDecline * memory.Standard.HighFertility;
        yield return Damped(FertilityTrend, -decline, FertilityTrendDeviation + decline, FertilityTrendDamping, 1, MaxTrend)
            .UnlessFixedAt(settings.FertilityTrend);

        var mortality = hasMortality ? MortalityDeviation : GuessedMortality;
        yield return new(Mortality, 0, mortality, 1, MortalityStep * MortalityStep, LevelBound) { Trend = MortalityTrend };
        yield return Damped(MortalityTrend, UsualMortalityTrend, MortalityTrendDeviation, MortalityTrendDamping, 1, MaxTrend)
            .UnlessFixedAt(settings.MortalityTrend);
        yield return Damped(OldMortality, 0, GuessedOldMortality, ShapeDamping, 1, 1).UnlessFixedAt(hasMortality ? 0 : null);
        yield return Damped(MaleMortality, 0, GuessedMaleMortality, ShapeDamping, 1, 1).UnlessFixedAt(hasMortality ? 0 : null);

        var (scale, zeroIfSet) = (memory.TotalNoise.Value, settings.Migration * 0);
        yield return Damped(PersistentMigration, 0, PersistentMigrationDeviation(people), PersistentMigrationDamping, scale, MaxMigration)
            .UnlessFixedAt(settings.Migration);
        yield return Damped(TransientMigration, 0, TransientMigrationDeviation(people), TransientMigrationDamping, scale, MaxMigration)
            .UnlessFixedAt(zeroIfSet);
        for (var state = MigrationByAge; state < Size; state++)
        {
            var deviation = state < MaleMigration
                ? KnotMigrationDeviation(AgePatterns.Migration, state - MigrationByAge, people)
                : KnotMigrationDeviation(AgePatterns.MaleMigration, state - MaleMigration, people) * MaleMigrationShare;
            yield return Damped(state, 0, deviation, MigrationAtAgeDamping, 1, 2 * MaxMigration).UnlessFixedAt(zeroIfSet);
        }
    }

    /// <summary>The state's mean a year on.</summary>
    public double Next(double[] x) =>
        Math.Clamp(LongRunMean + (Damping * (x[State] - LongRunMean)) + (Trend is { } trend ? x[trend] : 0), -Bound, Bound);

    private static RateProcess Damped(int state, double longRunMean, double deviation, double damping, double scale, double bound) =>
        new(state, longRunMean, deviation, damping, scale * CohortNoise.StepVariance(deviation, damping), bound);

    // A value that the user has set replaces the process. It has no variance, so no count moves it.
    private RateProcess UnlessFixedAt(double? set) => set is { } value ? new(State, value, 0, 1, 0, Bound) { IsFixed = true } : this;
}
