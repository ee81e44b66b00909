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

    public int? Trend { get; init; }

    public static IEnumerable<RateProcess> All(CohortSettings settings, CohortMemory memory, double people)
    {
        const double MostTrend = CohortSettings.MostTrend;
        const double MostMigration = CohortSettings.MostMigration;
        yield return new(Fertility, 0, FertilityDeviation, 1, FertilityStep * FertilityStep, LevelBound) { Trend = FertilityTrend };
        yield return new(Mortality, 0, MortalityDeviation, 1, MortalityStep * MortalityStep, LevelBound) { Trend = MortalityTrend };
        yield return Damped(FertilityTrend, 0, FertilityTrendDeviation, FertilityTrendKept, 1, MostTrend).Or(settings.FertilityTrend);
        yield return Damped(MortalityTrend, UsualMortalityTrend, MortalityTrendDeviation, MortalityTrendKept, 1, MostTrend)
            .Or(settings.MortalityTrend);

        var (migration, scale) = (Migration(people), memory.TotalNoise.Value);
        var nothingIfSet = settings.Migration * 0;
        yield return Damped(LastingMigration, 0, migration, LastingMigrationKept, scale, MostMigration).Or(settings.Migration);
        yield return Damped(PassingMigration, 0, Passing(people), PassingMigrationKept, scale, MostMigration);
        yield return Damped(MaleMigration, 0, MaleMigrationShare * migration, LastingMigrationKept, scale, MostMigration).Or(nothingIfSet);
        for (var knot = 0; knot < Knots; knot++)
        {
            var deviation = MigrationAtAge(people) * AgePatterns.RoomAtKnot(knot);
            yield return Damped(MigrationByAge + knot, 0, deviation, MigrationAtAgeKept, scale, 2 * MostMigration).Or(nothingIfSet);
        }
    }

    private static RateProcess Damped(int state, double usual, double deviation, double kept, double scale, double bound) =>
        new(state, usual, deviation, kept, scale * CohortNoise.StepVariance(deviation, kept), bound);

    // What is set has no variance, so no count moves it.
    private RateProcess Or(double? set) => set is { } value ? new(State, value, 0, 1, 0, Bound) : this;
}
