using Forecaster.Contracts;
using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>
/// One year of the cohort-component method. For hazards H, net migration rates g, the part τ of a cohort that newcomers replace,
/// and fertility F:
/// <code>
/// N′(a + 1) = ((1 − τ) N(a) + τ N(a + 1)) e^(g(a) − H(a + 1))
/// births = Σ F(a) (W(a) + W′(a)) / 2      N′(0) = share · births · e^(−H(0))
/// </code>
/// The schedules come from the filter's state. A projection may then change them, and add migrants at the end of the year.
/// </summary>
internal sealed class CohortStep
{
    private readonly double[] start;
    private readonly double[] next = new double[Size];
    private readonly double[] hazards = new double[MortalitySchedule.Size];
    private readonly double[] fertility;
    private readonly double[] mothers = new double[Ages];
    private readonly double[] migration = new double[People];
    private readonly double femaleShare;
    private readonly double replacement;

    // The standard age pattern of migration is divided by this, so that the migration states are rates for this population as a whole.
    private readonly double meanMobility;

    private double laterDeaths;
    private double infantDeaths;

    /// <param name="registered">The year's births and deaths, where they are known. The schedules are scaled to give them.</param>
    public CohortStep(ReadOnlySpan<double> state, CohortMemory memory, CohortSettings settings, RegisteredEvents registered = default)
    {
        (start, femaleShare) = (state.ToArray(), settings.FemaleShare);
        var (people, shift, level) = (Sum(state), MortalityShift.Of(state), Math.Exp(state[CohortLayout.Fertility]));
        meanMobility = people > 0 ? Mobile(state) / people : 1;
        replacement = settings.Migration is null ? CohortNoise.Replacement(people) : 0;
        fertility = Array.ConvertAll(memory.Fertility, rate => level * rate);
        foreach (var sex in Sexes)
        {
            for (var into = 0; into <= Ages; into++)
            {
                hazards[MortalitySchedule.Index(sex, into)] = memory.Mortality.Hazard(sex, into, shift);
            }
        }

        SetMigrationRates();
        Recalculate();
        Match(registered);
        Processes = [.. RateProcess.All(settings, memory, people)];
        foreach (var rate in Processes)
        {
            next[rate.State] = rate.Next(start);
        }
    }

    /// <summary>The state at the start of the year.</summary>
    public ReadOnlySpan<double> Start => start;

    /// <summary>The state at its end.</summary>
    public ReadOnlySpan<double> Next => next;

    public IReadOnlyList<RateProcess> Processes { get; }

    /// <summary>The year's fertility rates, by single age.</summary>
    public ReadOnlySpan<double> Fertility => fertility;

    /// <summary>The woman-years lived at each age, to which the fertility rates apply.</summary>
    public ReadOnlySpan<double> Mothers => mothers;

    public double Births { get; private set; }

    public double Deaths => laterDeaths + infantDeaths;

    /// <summary>The people at the end of the year.</summary>
    public double Total => Sum(next);

    /// <summary>The people at the end of the year, each weighted by how likely their age is to move.</summary>
    public double MobilePeople => Mobile(next);

    /// <summary>The year's net migrants over the population.</summary>
    public double NetMigrationRate => Sum(start) is > 0 and var people ? (Total - people - Births + Deaths) / people : 0;

    /// <inheritdoc cref="MortalitySchedule.Hazard"/>
    public double Hazard(Sex sex, int into) => hazards[MortalitySchedule.Index(sex, into)];

    /// <summary>How many people a hazard applies to: those a year younger, or for age 0 those who are born.</summary>
    public double AtRisk(Sex sex, int into) => into == 0 ? ShareOfBirths(sex) * Births : start[Cell(sex, into - 1)];

    public double ShareOfBirths(Sex sex) => sex == Sex.Female ? femaleShare : 1 - femaleShare;

    /// <summary>The weights of the states whose sum is a cohort's net migration rate g.</summary>
    public Term[] MigrationTerms(Sex sex, int age)
    {
        var (mobility, sign) = (AgePatterns.Mobility(age) / meanMobility, sex == Sex.Male ? 1 : -1);
        var (both, male) = (AgePatterns.Migration.Around(age), AgePatterns.MaleMigration.Around(age));
        return
        [
            new(PersistentMigration, mobility), new(TransientMigration, mobility),
            new(MigrationByAge + both.Knot, both.Weight), new(MigrationByAge + both.Knot + 1, both.NextWeight),
            new(MaleMigration + male.Knot, sign * male.Weight), new(MaleMigration + male.Knot + 1, sign * male.NextWeight),
        ];
    }

    /// <summary>What multiplies the people of an age, and those a year older, to give that cohort at the end of the year.</summary>
    public (Term Own, Term Older) Transition(Sex sex, int age)
    {
        var ratio = Math.Exp(migration[Cell(sex, age)] - Hazard(sex, age + 1));
        var replaced = age + 1 < OpenAge ? replacement * (AgePatterns.Mobility(age) - AgePatterns.MinMobility) : 0;
        return (new(Cell(sex, age), (1 - replaced) * ratio), new(Cell(sex, Math.Min(age + 1, OpenAge)), replaced * ratio));
    }

    /// <summary>Moves the level of one sex's mortality, and works the year out again. Call it before any migrants are added.</summary>
    public void ShiftMortality(Sex sex, double level)
    {
        for (var into = 0; into <= Ages; into++)
        {
            hazards[MortalitySchedule.Index(sex, into)] *= new MortalityShift(level).Factor(sex, into);
        }

        Recalculate();
    }

    /// <summary>Multiplies the fertility at every age, and with it the births and the infants.</summary>
    public void ScaleFertility(double factor)
    {
        CountAsBirths(factor);
        foreach (var sex in Sexes)
        {
            next[Cell(sex, 0)] *= factor;
        }
    }

    /// <summary>Puts down to fertility a change by this factor that has been made in the infants.</summary>
    public void CountAsBirths(double factor)
    {
        (Births, infantDeaths) = (factor * Births, factor * infantDeaths);
        foreach (ref var rate in fertility.AsSpan())
        {
            rate *= factor;
        }
    }

    /// <summary>Sets the people of one sex and age at the end of the year. The difference counts as migrants.</summary>
    public void SetPeople(int cell, double people) => next[cell] = people;

    /// <summary>Adds people at the ages that move most. A loss that those ages cannot bear is shared by all.</summary>
    public void AddMigrants(double migrants)
    {
        var (target, mobile) = (Math.Clamp(Total + migrants, 0, MostPeople), MobilePeople);
        for (var cell = 0; cell < People; cell++)
        {
            // Those who come to an empty place have the standard ages of migrants.
            var mobility = AgePatterns.Mobility(cell % Ages);
            next[cell] = mobile > 0 ? next[cell] * Math.Max(1 + (migrants * mobility / mobile), 0) : mobility - AgePatterns.MinMobility;
        }

        var factor = Total is > 0 and var people ? target / people : 0;
        foreach (ref var count in next.AsSpan(0, People))
        {
            count *= factor;
        }
    }

    private static double Sum(ReadOnlySpan<double> state)
    {
        var sum = 0.0;
        foreach (var count in state[..People])
        {
            sum += count;
        }

        return sum;
    }

    private static double Mobile(ReadOnlySpan<double> state)
    {
        var sum = 0.0;
        for (var cell = 0; cell < People; cell++)
        {
            sum += state[cell] * AgePatterns.Mobility(cell % Ages);
        }

        return sum;
    }

    private void SetMigrationRates()
    {
        for (var cell = 0; cell < People; cell++)
        {
            foreach (var term in MigrationTerms(Sexes[cell / Ages], cell % Ages))
            {
                migration[cell] += term.Weight * start[term.State];
            }
        }
    }

    // Deaths are nearly in proportion to the hazards, so a few rounds come within a small part of one death.
    private void Match(RegisteredEvents registered)
    {
        for (var round = 0; round < 4; round++)
        {
            if (registered.Deaths is { } deaths && Deaths > 0)
            {
                var factor = deaths / Deaths;
                foreach (ref var hazard in hazards.AsSpan())
                {
                    hazard = Math.Max(factor * hazard, MortalitySchedule.LeastHazard);
                }

                Recalculate();
            }

            if (registered.Births is { } births && Births > 0)
            {
                ScaleFertility(births / Births);
            }
        }
    }

    private void Recalculate()
    {
        Array.Clear(next, 0, People);
        (Births, laterDeaths, infantDeaths) = (0, 0, 0);
        for (var cell = 0; cell < People; cell++)
        {
            var (sex, age) = (Sexes[cell / Ages], cell % Ages);
            var (own, older) = Transition(sex, age);
            next[older.State] += (own.Weight * start[own.State]) + (older.Weight * start[older.State]);
            laterDeaths += start[cell] * (1 - Math.Exp(-Hazard(sex, age + 1)));
        }

        for (var age = 0; age < Ages; age++)
        {
            mothers[age] = (start[Cell(Sex.Female, age)] + next[Cell(Sex.Female, age)]) / 2;
            Births += fertility[age] * mothers[age];
        }

        foreach (var sex in Sexes)
        {
            next[Cell(sex, 0)] = AtRisk(sex, 0) * Math.Exp(-Hazard(sex, 0));
            infantDeaths += AtRisk(sex, 0) - next[Cell(sex, 0)];
        }
    }
}
