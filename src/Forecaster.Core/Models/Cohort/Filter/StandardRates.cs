using Forecaster.Contracts;
using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>
/// The built-in model schedules of fertility and mortality, for a region with no tables of rates. Their levels are guessed from its first
/// table of people, and then corrected by the filter. The coefficients are judgements.
/// </summary>
/// <param name="mortalityLevel">0 gives a life expectancy of about 80, and 1 of about 65.</param>
internal sealed class StandardRates(double totalFertility, double mortalityLevel)
{
    private const int YoungestCohorts = 5;

    // A hamlet's few children say little, so the estimate is shrunk toward a prior: this fertility, with the weight of this many women.
    private const double PriorFertility = 1.8;
    private const double PriorWomen = 10;

    public double TotalFertility => totalFertility;

    public double MortalityLevel => mortalityLevel;

    /// <summary>
    /// Rises from 0 at two children per woman to 1 at four. Where it is high, childbearing starts earlier and lasts longer, and fertility
    /// is expected to decline.
    /// </summary>
    public double HighFertility => Math.Clamp((totalFertility - 2) / 2, 0, 1);

    /// <summary>The age-specific fertility rates: a normal curve over the ages 15 to 49.</summary>
    public double[] Fertility => field ??= Bell(30 - (2 * HighFertility), 5.5 + (2.5 * HighFertility));

    public MortalitySchedule Mortality => field ??= new([.. Sexes.SelectMany(sex => Enumerable.Range(0, Ages + 1), Hazard)]);

    /// <summary>Estimates the levels of fertility and mortality indirectly, from the age structure alone.</summary>
    /// <param name="people">The population by sex and single age.</param>
    public static StandardRates Guess(double[] people, int year)
    {
        var guess = new StandardRates(PriorFertility, 0);
        for (var round = 0; round < 3; round++)
        {
            // Fertility is estimated by reverse survival. Each of the youngest cohorts was born to women who are now that much older, and
            // has since lost some of its number.
            var expected = Sexes.Sum(sex => guess.Mortality.PersonYears(sex, default).Take(YoungestCohorts).Select((survivors, age) =>
                survivors / 2 * guess.Fertility.SkipLast(YoungestCohorts)
                    .Select((rate, then) => rate * people[then + age + 1]).Sum()).Sum());
            var women = expected / guess.TotalFertility;
            var fertility = Math.Clamp((Aged(0, YoungestCohorts) + (PriorWomen * PriorFertility)) / (women + PriorWomen), 0.5, 9);

            // Lives are longer where families are small, where many of the old are very old, and in later years.
            var veryOld = (Aged(75, Ages) + 3) / (Aged(60, Ages) + 10);
            var level = (0.6 * Math.Log(Math.Max(fertility / PriorFertility, 1))) - (veryOld - 0.3) - (0.01 * (year - 2000));
            guess = new StandardRates(fertility, Math.Clamp(level, -0.5, 1.35));
        }

        return guess;

        double Aged(int first, int end) => Sexes.Sum(sex => people[Cell(sex, first)..Cell(sex, end)].Sum());
    }

    private double[] Bell(double mean, double deviation)
    {
        var bell = Enumerable.Range(0, Ages)
            .Select(age => age is < 15 or > 49 ? 0 : Math.Exp(-Math.Pow((age + 0.5 - mean) / deviation, 2) / 2));
        var sum = bell.Sum();
        return [.. bell.Select(height => height / sum * totalFertility)];
    }

    // The hazard in the form of Siler (1979): a risk that falls through childhood, a constant one for adults, and a Gompertz rise with age.
    // A high level of mortality raises the first two most.
    private double Hazard(Sex sex, int into)
    {
        var (steady, atEighty, rise) = sex == Sex.Female ? (0.00015, 0.042, 0.115) : (0.0003, 0.066, 0.102);
        var young = (0.004 * Math.Exp(-1.2 * into)) + (steady * Math.Min(0.4 + (into / 30.0), 1));
        var old = atEighty * Math.Exp(rise * (into - 80));
        return (young * Math.Exp(2.6 * mortalityLevel)) + (old * Math.Exp(mortalityLevel * AgePatterns.Sensitivity(into)));
    }
}
