using static Forecaster.Core.Models.Cohort.CohortLayout;
using static Forecaster.Core.Models.Cohort.CohortNoise;

namespace Forecaster.Core.Models.Cohort;

/// <summary>How a state that is not people starts and moves: x′ = usual + kept (x − usual) + its trend, if it has one.</summary>
/// <param name="Deviation">Around <paramref name="Usual"/>, in the base year.</param>
/// <param name="Bound">How far from zero a correction may take it.</param>
internal sealed record RateProcess(int State, double Usual, double Deviation, double Kept, double StepVariance, double Bound)
{
    // The rates stay within a factor of about seven of their table.
    private const double LevelBound = 2;

    // The shape of the life table changes over generations.
    private const double ShapeKept = 0.995;

    public int? Trend { get; init; }

    public static IEnumerable<RateProcess> All(CohortSettings settings, CohortMemory memory, double people)
    {
        const double MostTrend = CohortSettings.MostTrend;
        const double MostMigration = CohortSettings.MostMigration;
        var (hasFertility, hasMortality) = (memory.GivenFertility is not null, memory.GivenMortality is not null);
        var (fertility, step) = hasFertility ? (FertilityDeviation, FertilityStep) : (GuessedFertility, GuessedFertilityStep);
        yield return new(Fertility, 0, fertility, 1, step * step, LevelBound) { Trend = FertilityTrend };
        var decline = FertilityDecline * memory.Standard.HighFertility;
        yield return Damped(FertilityTrend, -decline, FertilityTrendDeviation + decline, FertilityTrendKept, 1, MostTrend)
            .Or(settings.FertilityTrend);

        var mortality = hasMortality ? MortalityDeviation : GuessedMortality;
        yield return new(Mortality, 0, mortality, 1, MortalityStep * MortalityStep, LevelBound) { Trend = MortalityTrend };
        yield return Damped(MortalityTrend, UsualMortalityTrend, MortalityTrendDeviation, MortalityTrendKept, 1, MostTrend)
            .Or(settings.MortalityTrend);
        yield return Damped(OldMortality, 0, GuessedOldMortality, ShapeKept, 1, 1).Or(hasMortality ? 0 : null);
        yield return Damped(MaleMortality, 0, GuessedMaleMortality, ShapeKept, 1, 1).Or(hasMortality ? 0 : null);

        var (scale, nothingIfSet) = (memory.TotalNoise.Value, settings.Migration * 0);
        yield return Damped(LastingMigration, 0, Migration(people), LastingMigrationKept, scale, MostMigration).Or(settings.Migration);
        yield return Damped(PassingMigration, 0, Passing(people), PassingMigrationKept, scale, MostMigration);
        for (var state = MigrationByAge; state < Size; state++)
        {
            var deviation = state < MaleMigration
                ? MigrationAt(AgePatterns.Migration, state - MigrationByAge, people)
                : MigrationAt(AgePatterns.MaleMigration, state - MaleMigration, people) * MaleMigrationShare;
            yield return Damped(state, 0, deviation, MigrationAtAgeKept, 1, 2 * MostMigration).Or(nothingIfSet);
        }
    }

    private static RateProcess Damped(int state, double usual, double deviation, double kept, double scale, double bound) =>
        new(state, usual, deviation, kept, scale * CohortNoise.StepVariance(deviation, kept), bound);

    // What is set has no variance, so no count moves it.
    private RateProcess Or(double? set) => set is { } value ? new(State, value, 0, 1, 0, Bound) : this;
}
