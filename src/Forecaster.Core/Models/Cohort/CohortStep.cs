using Forecaster.Contracts;
using static Forecaster.Core.Models.Cohort.CohortLayout;
using static Forecaster.Core.Models.Cohort.CohortNoise;

namespace Forecaster.Core.Models.Cohort;

/// <summary>
/// One year of the cohort-component method, with its Jacobian and its noise. For hazards H, net migration rates g and fertility F:
/// <code>
/// N′(a + 1) = N(a) e^(g(a) − H(a + 1))      births = Σ F(a) (W(a) + W′(a)) / 2      N′(0) = share · births · e^(−H(0))
/// </code>
/// </summary>
internal sealed class CohortStep
{
    private readonly double[] x;
    private readonly CohortMemory memory;
    private readonly CohortSettings settings;
    private readonly double people;

    // Divides the usual pattern by age, so that a migration rate is one of this population as a whole.
    private readonly double meanMobility;

    private readonly double[] next = new double[Size];
    private readonly Term[][] jacobian = [.. Enumerable.Repeat(Array.Empty<Term>(), Size)];
    private readonly double[] noise = new double[Size];

    public CohortStep(ReadOnlySpan<double> state, CohortMemory memory, CohortSettings settings)
    {
        (x, this.memory, this.settings) = (state.ToArray(), memory, settings);
        people = x.Take(People).Sum();
        meanMobility = people > 0 ? x.Take(People).Select((count, cell) => count * AgePatterns.Mobility(cell % Ages)).Sum() / people : 1;
        foreach (var sex in Sexes)
        {
            for (var age = 0; age < Ages; age++)
            {
                Survive(sex, age);
            }
        }

        Bear();
        foreach (var rate in RateProcess.All(settings, memory, people))
        {
            next[rate.State] = rate.Usual + (rate.Kept * (x[rate.State] - rate.Usual)) + (rate.Trend is { } trend ? x[trend] : 0);
            jacobian[rate.State] = rate.Trend is { } by ? [new(rate.State, rate.Kept), new(by, 1)] : [new(rate.State, rate.Kept)];
            noise[rate.State] = rate.StepVariance;
        }
    }

    public ReadOnlySpan<double> Next => next;

    public IReadOnlyList<Term[]> Jacobian => jacobian;

    /// <summary>The diagonal of Q.</summary>
    public ReadOnlySpan<double> Noise => noise;

    /// <summary>The year's net migrants over the population.</summary>
    public double NetMigrationRate { get; private set; }

    private void Survive(Sex sex, int age)
    {
        var (from, to) = (Cell(sex, age), Cell(sex, Math.Min(age + 1, OpenAge)));
        var mobility = AgePatterns.Mobility(age) / meanMobility;
        var (knot, along) = AgePatterns.Between(age);
        Term[] migration =
        [
            new(LastingMigration, mobility), new(PassingMigration, mobility), new(MaleMigration, sex == Sex.Male ? mobility : -mobility),
            new(MigrationByAge + knot, 1 - along), new(MigrationByAge + knot + 1, along),
        ];
        var g = migration.Sum(term => term.Weight * x[term.State]);
        var hazard = memory.Mortality.Hazard(sex, age + 1, x[Mortality]);
        var (ratio, survival) = (Math.Exp(g - hazard), Math.Exp(-hazard));
        var arrive = x[from] * ratio;

        next[to] += arrive;
        jacobian[to] =
        [
            .. jacobian[to], new(from, ratio), new(Mortality, -arrive * hazard * AgePatterns.Sensitivity(age + 1)),
            .. migration.Select(term => term with { Weight = arrive * term.Weight }),
        ];
        noise[to] += (x[from] * survival * (1 - survival)) + Unexplained(arrive, age);
        NetMigrationRate += people > 0 ? g * x[from] / people : 0;
    }

    private void Bear()
    {
        var (births, gradient, level) = (0.0, new double[Size], Math.Exp(x[Fertility]));
        for (var age = 0; age < Ages; age++)
        {
            var (women, rate) = (Cell(Sex.Female, age), level * memory.Fertility[age] / 2);
            births += rate * (x[women] + next[women]);
            gradient[women] += rate;
            foreach (var term in jacobian[women])
            {
                gradient[term.State] += rate * term.Weight;
            }
        }

        gradient[Fertility] = births;
        foreach (var sex in Sexes)
        {
            var (infants, hazard) = (Cell(sex, 0), memory.Mortality.Hazard(sex, 0, x[Mortality]));
            var share = (sex == Sex.Female ? settings.FemaleShare : 1 - settings.FemaleShare) * Math.Exp(-hazard);
            next[infants] = share * births;
            jacobian[infants] =
            [
                .. gradient.Select((slope, state) => new Term(state, share * slope)).Where(term => term.Weight != 0),
                new(Mortality, -next[infants] * hazard * AgePatterns.Sensitivity(0)),
            ];
            noise[infants] = next[infants] + Unexplained(next[infants], 0);
        }
    }

    private double Unexplained(double count, int age) =>
        (count * Turnover * AgePatterns.Mobility(age)) + (memory.CohortNoise.Value * Math.Pow(SingleCohortStep * count, 2)) + EmptyCohort;
}
