using Forecaster.Contracts;

using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;
using static Forecaster.Core.Models.Cohort.Filter.CohortNoise;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>The derivatives of a <see cref="CohortStep"/> by the state at its start, and its process noise.</summary>
internal sealed class LinearizedStep
{
    private readonly CohortStep step;
    private readonly double noiseScale;
    private readonly Term[][] jacobian = [.. Enumerable.Repeat(Array.Empty<Term>(), Size)];
    private readonly double[] noise = new double[Size];
    private readonly double[] birthsGradient = new double[Size];
    private readonly double[] deathsGradient = new double[Size];

    /// <param name="areBirthsKnown">Whether the step was made to give the registered births, so that no state bears on them.</param>
    public LinearizedStep(CohortStep step, CohortMemory memory, bool areBirthsKnown = false)
    {
        (this.step, noiseScale) = (step, memory.CohortNoise.Value);
        for (var cell = 0; cell < People; cell++)
        {
            AddSurvivors(Sexes[cell / Ages], cell % Ages);
        }

        AddInfants(areBirthsKnown);
        foreach (var rate in step.Processes)
        {
            jacobian[rate.State] = rate.Trend is { } by ? [new(rate.State, rate.Damping), new(by, 1)] : [new(rate.State, rate.Damping)];
            noise[rate.State] = rate.StepVariance;
        }
    }

    public IReadOnlyList<Term[]> Jacobian => jacobian;

    /// <summary>The diagonal of Q.</summary>
    public ReadOnlySpan<double> Noise => noise;

    public ReadOnlySpan<double> BirthsGradient => birthsGradient;

    public ReadOnlySpan<double> DeathsGradient => deathsGradient;

    private void AddSurvivors(Sex sex, int age)
    {
        var (own, older) = step.Transition(sex, age);
        var (people, hazard, to) = (step.Start[own.State], step.Hazard(sex, age + 1), older.State);
        var (arrivals, survival) = ((own.Weight * people) + (older.Weight * step.Start[to]), Math.Exp(-hazard));
        jacobian[to] =
        [
            .. jacobian[to], own, older, .. step.MigrationTerms(sex, age).Select(term => term with { Weight = arrivals * term.Weight }),
            .. MortalityShift.Derivatives(sex, age + 1, -arrivals * hazard),
        ];
        noise[to] += (people * survival * (1 - survival)) + ResidualVariance(arrivals, age);
        deathsGradient[own.State] += 1 - survival;
        AddToDeaths(MortalityShift.Derivatives(sex, age + 1, people * survival * hazard));
    }

    private void AddInfants(bool areBirthsKnown)
    {
        for (var age = 0; age < Ages; age++)
        {
            var (women, rate) = (Cell(Sex.Female, age), step.Fertility[age] / 2);
            birthsGradient[women] += rate;
            foreach (var term in jacobian[women])
            {
                birthsGradient[term.State] += rate * term.Weight;
            }
        }

        birthsGradient[Fertility] = step.Births;
        foreach (var sex in Sexes)
        {
            var (cell, hazard) = (Cell(sex, 0), step.Hazard(sex, 0));
            var (infants, share) = (step.Next[cell], areBirthsKnown ? 0 : step.ShareOfBirths(sex) * Math.Exp(-hazard));
            jacobian[cell] =
            [
                .. birthsGradient.Select((slope, state) => new Term(state, share * slope)),
                .. MortalityShift.Derivatives(sex, 0, -infants * hazard),
            ];
            noise[cell] = infants + ResidualVariance(infants, 0);
            AddToDeaths(MortalityShift.Derivatives(sex, 0, infants * hazard));
        }
    }

    private void AddToDeaths(Term[] derivatives) => Array.ForEach(derivatives, term => deathsGradient[term.State] += term.Weight);

    /// <summary>A cohort's process noise variance from gross migration and from causes that the model leaves out.</summary>
    private double ResidualVariance(double count, int age) => (count * Turnover * AgePatterns.Mobility(age)) + EmptyCohort
        + (noiseScale * Math.Pow((age is >= 3 and < 18 ? ChildCohortStep : SingleCohortStep) * count, 2));
}
