using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>
/// Infers young people's migration from a single table. A town with twice as many 22-year-olds as 16-year-olds gains them every year, and a
/// valley with half as many loses them. In a large country the same shape is more likely a wave of births.
/// </summary>
internal static class YouthBulge
{
    private const int Youngest = 15;
    private const int Oldest = 35;

    /// <summary>The initial value of a state of migration by age. It is zero except at the knots of young adults.</summary>
    /// <param name="people">The population by sex and single age.</param>
    public static double Migration(double[] people, RateProcess rate)
    {
        var age = rate.State is >= MigrationByAge and < MaleMigration ? AgePatterns.Migration.Age(rate.State - MigrationByAge) : 0;
        if (age is < Youngest or > Oldest)
        {
            return 0;
        }

        // The slope is that of the log population at this age, less the average slope of the pyramid. It is shrunk toward zero by the prior
        // variance's share of the total variance.
        var slope = Math.Log(Aged(age + 1, 1) / Aged(age, 1)) - (Math.Log(Aged(Oldest - 5, 15) / Aged(0, 15)) / (Oldest - 5));
        var (priorVariance, noiseVariance) =
            (rate.Deviation * rate.Deviation, (CohortNoise.BirthWaves * CohortNoise.BirthWaves) + (0.1 / Aged(age, 1)));
        return Math.Clamp(slope * priorVariance / (priorVariance + noiseVariance), -rate.Bound, rate.Bound);

        double Aged(int first, int years) => 1 + Sexes.Sum(sex => people[Cell(sex, first)..Cell(sex, first + years)].Sum());
    }
}
