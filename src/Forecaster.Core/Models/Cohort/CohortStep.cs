using Forecaster.Contracts;
using static Forecaster.Core.Models.Cohort.CohortLayout;
using static Forecaster.Core.Models.Cohort.CohortNoise;

namespace Forecaster.Core.Models.Cohort;

/// <summary>
/// One year of the cohort-component method, with its Jacobian and its noise. For hazards H, net migration rates g, the part τ of
/// a cohort that newcomers replace, and fertility F:
/// <code>
/// N′(a + 1) = ((1 − τ) N(a) + τ N(a + 1)) e^(g(a) − H(a + 1))
/// births = Σ F(a) (W(a) + W′(a)) / 2      N′(0) = share · births · e^(−H(0))
/// </code>
/// </summary>
internal sealed class CohortStep
{
    private readonly double[] x;
    private readonly CohortMemory memory;
    private readonly CohortSettings settings;
    private readonly MortalityShift shift;
    private readonly double replacement;

    // The standard age pattern of migration is divided by this, so that the migration states are rates for this population as a whole.
    private readonly double meanMobility;

    private readonly double[] next = new double[Size];
    private readonly Term[][] jacobian = [.. Enumerable.Repeat(Array.Empty<Term>(), Size)];
    private readonly double[] noise = new double[Size];

    public CohortStep(ReadOnlySpan<double> state, CohortMemory memory, CohortSettings settings)
    {
        (x, this.memory, this.settings, shift) = (state.ToArray(), memory, settings, MortalityShift.Of(state));
        var people = x.Take(People).Sum();
        meanMobility = people > 0 ? x.Take(People).Select((count, cell) => count * AgePatterns.Mobility(cell % Ages)).Sum() / people : 1;
        replacement = settings.Migration is null ? Replacement(people) : 0;
        foreach (var sex in Sexes)
        {
            for (var age = 0; age < Ages; age++)
            {
                Survive(sex, age);
            }
        }

        AddBirths();
        NetMigrationRate = people > 0 ? (next.Sum() - people - Births + Deaths) / people : 0;
        foreach (var rate in RateProcess.All(settings, memory, people))
        {
            next[rate.State] = rate.LongRunMean + (rate.Damping * (x[rate.State] - rate.LongRunMean))
                + (rate.Trend is { } trend ? x[trend] : 0);
            jacobian[rate.State] = rate.Trend is { } by ? [new(rate.State, rate.Damping), new(by, 1)] : [new(rate.State, rate.Damping)];
            noise[rate.State] = rate.StepVariance;
        }
    }

    public ReadOnlySpan<double> Next => next;

    public IReadOnlyList<Term[]> Jacobian => jacobian;

    /// <summary>The diagonal of Q.</summary>
    public ReadOnlySpan<double> Noise => noise;

    public double Births { get; private set; }

    public double Deaths { get; private set; }

    /// <summary>The year's net migrants over the population.</summary>
    public double NetMigrationRate { get; }

    /// <summary>Ages one cohort by a year, with its deaths and migration, and adds its terms to the Jacobian and the noise.</summary>
    private void Survive(Sex sex, int age)
    {
        var (from, to) = (Cell(sex, age), Cell(sex, Math.Min(age + 1, OpenAge)));
        var (mobility, sign) = (AgePatterns.Mobility(age) / meanMobility, sex == Sex.Male ? 1 : -1);
        var (both, male) = (AgePatterns.Migration.Around(age), AgePatterns.MaleMigration.Around(age));
        Span<Term> migration =
        [
            new(PersistentMigration, mobility), new(TransientMigration, mobility),
            new(MigrationByAge + both.Knot, both.Weight), new(MigrationByAge + both.Knot + 1, both.NextWeight),
            new(MaleMigration + male.Knot, sign * male.Weight), new(MaleMigration + male.Knot + 1, sign * male.NextWeight),
        ];
        var g = 0.0;
        foreach (var term in migration)
        {
            g += term.Weight * x[term.State];
        }

        var hazard = memory.Mortality.Hazard(sex, age + 1, shift);
        var (ratio, survival) = (Math.Exp(g - hazard), Math.Exp(-hazard));
        var replaced = age + 1 < OpenAge ? replacement * (AgePatterns.Mobility(age) - AgePatterns.MinMobility) : 0;
        var arrivals = (((1 - replaced) * x[from]) + (replaced * x[to])) * ratio;
        foreach (ref var term in migration)
        {
            term = term with { Weight = arrivals * term.Weight };
        }

        next[to] += arrivals;
        jacobian[to] =
        [
            .. jacobian[to], new(from, (1 - replaced) * ratio), new(to, replaced * ratio), .. migration,
            .. MortalityShift.Derivatives(sex, age + 1, -arrivals * hazard),
        ];
        noise[to] += (x[from] * survival * (1 - survival)) + ResidualVariance(arrivals, age);
        Deaths += x[from] * (1 - survival);
    }

    /// <summary>Works out the year's births and the infants who survive, with their terms of the Jacobian and the noise.</summary>
    private void AddBirths()
    {
        var (gradient, level) = (new double[Size], Math.Exp(x[Fertility]));
        for (var age = 0; age < Ages; age++)
        {
            var (women, rate) = (Cell(Sex.Female, age), level * memory.Fertility[age] / 2);
            Births += rate * (x[women] + next[women]);
            gradient[women] += rate;
            foreach (var term in jacobian[women])
            {
                gradient[term.State] += rate * term.Weight;
            }
        }

        gradient[Fertility] = Births;
        foreach (var sex in Sexes)
        {
            var (infants, hazard) = (Cell(sex, 0), memory.Mortality.Hazard(sex, 0, shift));
            var born = sex == Sex.Female ? settings.FemaleShare : 1 - settings.FemaleShare;
            var share = born * Math.Exp(-hazard);
            next[infants] = share * Births;
            jacobian[infants] =
            [
                .. gradient.Select((slope, state) => new Term(state, share * slope)),
                .. MortalityShift.Derivatives(sex, 0, -next[infants] * hazard),
            ];
            noise[infants] = next[infants] + ResidualVariance(next[infants], 0);
            Deaths += (born - share) * Births;
        }
    }

    /// <summary>A cohort's process noise variance from gross migration and from causes that the model leaves out.</summary>
    private double ResidualVariance(double count, int age) => (count * Turnover * AgePatterns.Mobility(age)) + EmptyCohort
        + (memory.CohortNoise.Value * Math.Pow((age is >= 3 and < 18 ? ChildCohortStep : SingleCohortStep) * count, 2));
}
