using System.Collections.Immutable;
using Forecaster.Contracts;
using Forecaster.Core.Demography;
using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>
/// The extended Kalman filter of the cohort model, over a region's population by sex and age and its rates. It is updated in place between
/// one stored state and the next. The thresholds in this class are judgements.
/// </summary>
internal sealed class CohortFilter
{
    // A count more than this many standard deviations from its prediction is a level shift, and does not change the rates. A normalised
    // innovation squared is capped at the second constant before it updates the noise estimates.
    private const double JumpThreshold = 6;
    private const double MaxNormalizedSquare = 9;

    // Keeps the innovation variance S above zero where nobody is expected and nobody is counted.
    private const double MinVariance = 0.01;

    private readonly CohortSettings settings;
    private readonly SparseFilter filter;

    public CohortFilter(CohortSettings settings, int year, SparseFilter filter, CohortMemory memory) =>
        (this.settings, this.filter, Memory, Year) = (settings, filter, memory, year);

    public int Year { get; private set; }

    public CohortMemory Memory { get; private set; }

    public Span<double> Mean => filter.Mean;

    /// <summary>The mean and covariance after the last count of population, in the form that is stored.</summary>
    public (ImmutableArray<double> Mean, ImmutableArray<double> Covariance) Packed { get; private set; }

    /// <summary>Starts from a table by sex and age.</summary>
    /// <param name="rates">Holds the tables of fertility and mortality that came before the table of population, or with it.</param>
    public static CohortFilter Start(CohortSettings settings, CohortYear counts, CohortMemory rates)
    {
        var (year, table) = (counts.Year, counts.Population!);
        var memory = rates with { GroupEnds = CohortMemory.EndsOf(table), CountYear = year };
        var started = new CohortFilter(settings, year, new SparseFilter(Size), memory);
        started.Memory = memory with { Standard = StandardRates.Guess(started.SingleAges(table.Groups), year) };
        started.Restart(table.Groups);
        var (x, filter) = (started.Mean.ToArray(), started.filter);
        foreach (var rate in RateProcess.All(settings, started.Memory, table.Total))
        {
            filter.Mean[rate.State] = rate.LongRunMean + YouthBulge.Migration(x, rate);
            filter.Inflate(rate.State, rate.Deviation * rate.Deviation);
        }

        started.TakeEvents(counts);
        started.Packed = filter.Pack();
        return started;
    }

    /// <inheritdoc cref="SparseFilter.Fix"/>
    public void Fix(int state, double value) => filter.Fix(state, value);

    /// <summary>The predicted mean and variance of a count of the people in some cells, including its measurement noise.</summary>
    public (double Mean, double Variance) Expect(int[] cells)
    {
        var (mean, variance) = filter.Sum(cells);
        return (mean, variance + MeasurementVariance(cells, mean));
    }

    /// <inheritdoc cref="SparseFilter.Variance"/>
    public double Variance(ReadOnlySpan<double> gradient) => filter.Variance(gradient);

    /// <summary>The step that the next prediction will take, with its derivatives.</summary>
    public (CohortStep Step, LinearizedStep Linear) NextStep()
    {
        var step = new CohortStep(filter.Mean, Memory, settings, Memory.NextEvents);
        return (step, new LinearizedStep(step, Memory, areBirthsKnown: Memory.NextEvents.Births is not null));
    }

    /// <param name="next">From <see cref="NextStep"/>.</param>
    public void Predict((CohortStep Step, LinearizedStep Linear) next)
    {
        filter.Predict(next.Step.Next, next.Linear.Jacobian, next.Linear.Noise);
        Memory = Memory with { NextEvents = default };
        Constrain();
        Year++;
    }

    /// <summary>Predicts up to the year of some counts, and corrects with whichever of its rates, events and people are given.</summary>
    public void Take(CohortYear counts)
    {
        while (Year < counts.Year)
        {
            if (Year + 1 == counts.Year && settings.CountedAt == CountDate.YearEnd)
            {
                ExpectEvents(counts);
            }

            Predict(NextStep());
        }

        if (counts.Fertility is { } fertility)
        {
            Take(fertility);
        }

        if (counts.Mortality is { } mortality)
        {
            Take(mortality);
        }

        if (counts.Population is { } population)
        {
            Take(population);
            Constrain();
        }

        TakeEvents(counts);
        Packed = counts.Population is null ? Packed : filter.Pack();
    }

    private static double MeasurementVariance(int[] cells, double count) =>
        Math.Pow(count * (cells.Length == People ? CohortNoise.TotalError : CohortNoise.GroupError), 2) + MinVariance;

    /// <summary>Has the next step give a year's registered events, so that the rest of its change is migration.</summary>
    private void ExpectEvents(CohortYear counts) =>
        Memory = counts.HasEvents ? Memory with { NextEvents = new EventCorrection(filter, Memory, settings).ForNextStep(counts) } : Memory;

    private void TakeEvents(CohortYear counts)
    {
        if (!counts.HasEvents)
        {
            return;
        }

        new EventCorrection(filter, Memory, settings).Apply(counts);
        Constrain();
        Memory = Memory with { HasBirths = Memory.HasBirths || counts.Births is not null };
        if (settings.CountedAt == CountDate.YearStart)
        {
            ExpectEvents(counts);
        }
    }

    private void Take(double[] fertility)
    {
        var births = fertility.Select((rate, age) => rate * filter.Mean[Cell(Sex.Female, age)]).Sum();
        RebaseRates(Fertility, Memory.GivenFertility is null ? double.NaN : Math.Log(fertility.Sum() / Memory.Fertility.Sum()), births);
        Memory = Memory with { GivenFertility = fertility };
    }

    private void Take(MortalitySchedule mortality)
    {
        // The change is the level of mortality at which the old table would give as many deaths as the new one, assuming that the log of
        // the deaths is linear in the level.
        var (deaths, before) = (Deaths(mortality, 0), Deaths(Memory.Mortality, 0));
        var change = Math.Log(deaths / before) / Math.Log(before / Deaths(Memory.Mortality, -1));
        RebaseRates(Mortality, Memory.GivenMortality is null ? double.NaN : change, deaths);
        filter.Fix(OldMortality, 0);
        filter.Fix(MaleMortality, 0);
        Memory = Memory with { GivenMortality = mortality };

        double Deaths(MortalitySchedule schedule, double level) =>
            Everybody.Sum(cell => filter.Mean[cell] * schedule.Hazard(Sexes[cell / Ages], (cell % Ages) + 1, new(level)));
    }

    /// <summary>
    /// Treats a new table of rates as a measurement of the level relative to the old table, which also corrects the trend. The level is
    /// then re-expressed relative to the new table.
    /// </summary>
    /// <param name="change">
    /// The new table's level relative to the old one. NaN if they cannot be compared, as when the old one is built in.
    /// </param>
    /// <param name="events">The births or deaths behind the table. The fewer they are, the more of the change is Poisson noise.</param>
    /// <param name="level">The index of the state for the level of fertility or of mortality.</param>
    private void RebaseRates(int level, double change, double events)
    {
        var R = (CohortNoise.RateError * CohortNoise.RateError) + (1 / (1 + events));
        if (!double.IsFinite(change))
        {
            filter.Fix(level, 0);
            filter.Inflate(level, R);
            return;
        }

        var (expected, variance) = filter.Sum([level]);
        var squaredError = Math.Pow(change - expected, 2);
        filter.Inflate(level, squaredError > JumpThreshold * JumpThreshold * (variance + R) ? 100 * squaredError : 0);
        filter.Correct([level], change, R);
        filter.Mean[level] -= change;
    }

    private void Take(PopulationCount count)
    {
        var (expected, variance) = Expect(Everybody);
        var normalizedSquare = Math.Pow(count.Total - expected, 2) / (variance + count.TotalVariance);
        var isJump = !count.IsBreak && normalizedSquare > JumpThreshold * JumpThreshold;
        var jump = isJump ? Math.Log((1 + count.Total) / (1 + expected)) / (Year - Memory.CountYear) : 0;
        LearnFromJumps(jump, Memory.LastJump);

        if (!count.IsBreak && !isJump)
        {
            Correct(count.Groups);
        }
        else if (count.IsBySexAndAge)
        {
            Restart(count.Groups);
        }
        else
        {
            RescaleToTotal(count, expected);
        }

        var isFiner = count.IsBySexAndAge && count.Groups.Count >= Memory.GroupEnds.Count(end => end);
        Memory = Memory with
        {
            CountYear = Year,
            LastJump = jump,
            TotalNoise = count.IsBreak ? Memory.TotalNoise : Memory.TotalNoise.After(Math.Min(normalizedSquare, MaxNormalizedSquare)),
            GroupEnds = isFiner ? CohortMemory.EndsOf(count) : Memory.GroupEnds,
        };
    }

    /// <summary>
    /// Treats two successive level shifts in the same direction as migration beyond what the prior allows. The smaller of the two yearly
    /// rates is added to the persistent migration.
    /// </summary>
    private void LearnFromJumps(double jump, double before)
    {
        if (jump * before > 0)
        {
            var rate = Math.Clamp(Math.MinMagnitude(jump, before), -CohortSettings.MaxMigration, CohortSettings.MaxMigration);
            filter.Mean[PersistentMigration] += rate;
            filter.Inflate(PersistentMigration, rate * rate / 4);
        }
    }

    private void Correct(IReadOnlyList<CountedGroup> groups)
    {
        // A group that is far from its prediction, as where a barracks has opened, has its variance inflated first. The correction then
        // moves that group and leaves the rates alone.
        var normalizedSquares = new List<double>();
        foreach (var group in groups.Where(_ => groups.Count > 1))
        {
            var (expected, variance) = Expect(group.Cells);
            var squaredError = Math.Pow(group.Value - expected, 2);
            if (squaredError > JumpThreshold * JumpThreshold * (variance + group.Variance))
            {
                filter.Inflate(Shares(group.Cells), Math.Sqrt(squaredError));
                normalizedSquares.Add(MaxNormalizedSquare);
            }
        }

        foreach (var group in groups)
        {
            var R = group.Variance + MeasurementVariance(group.Cells, group.Value);
            R = Math.Max(R, 1e-10 * filter.Sum(group.Cells).Variance);
            normalizedSquares.Add(Math.Min(filter.Correct(group.Cells, group.Value, R), MaxNormalizedSquare));
        }

        // A linear correction can take a small cohort below zero. It is set to zero, and the rest of its group is scaled to keep the sum.
        foreach (var group in groups)
        {
            var sum = group.Cells.Sum(cell => filter.Mean[cell]);
            var shares = Shares(group.Cells);
            Array.ForEach(group.Cells, cell => filter.Mean[cell] = Math.Max(sum, 0) * shares[cell]);
        }

        if (groups.Count > 2)
        {
            Memory = Memory with { CohortNoise = Memory.CohortNoise.After(normalizedSquares.Sum() / groups.Count) };
        }
    }

    /// <summary>Scales the people to a new total. Their ages and the rates stay as they were.</summary>
    private void RescaleToTotal(PopulationCount count, double expected)
    {
        if (expected >= 1)
        {
            filter.Scale(People, count.Total / expected);
        }
        else
        {
            Restart([.. Sexes.Select(sex => new CountedGroup(sex, 0, OpenAge, count.Total / 2, 0))]);
        }

        // The total's variance is inflated so much that the count corrects only the level. If the count has groups, they can still correct
        // the ages, which a boundary change may have altered.
        filter.Inflate(Shares(Everybody), (0.1 * count.Total) + (10 * Math.Sqrt(count.TotalVariance)));
        Correct(count.Groups);
    }

    /// <summary>Discards the estimate of the people, and initialises it from groups by sex. The rates are kept.</summary>
    private void Restart(IReadOnlyList<CountedGroup> groups)
    {
        filter.Scale(People, 0);
        SingleAges(groups).CopyTo(filter.Mean);

        // Each single age gets its own variance. Correcting with the group's sum then makes those errors cancel within the group. Last, the
        // group's stated error is added to all its ages together.
        foreach (var group in groups)
        {
            foreach (var cell in group.Cells)
            {
                filter.Inflate(cell, filter.Mean[cell] + Math.Pow(CohortNoise.WithinGroup * filter.Mean[cell], 2));
            }

            filter.Correct(group.Cells, group.Value, MeasurementVariance(group.Cells, group.Value));
            filter.Inflate(Shares(group.Cells), Math.Sqrt(group.Variance));
        }
    }

    private double[] SingleAges(IReadOnlyList<CountedGroup> groups) =>
    [
        .. Sexes.SelectMany(sex => Graduation.Split(
            [.. groups.Where(group => group.Sex == sex).Select(group => (group.First, group.Last, group.Value))],
            Memory.Mortality.PersonYears(sex, MortalityShift.Of(filter.Mean)))),
    ];

    /// <summary>Each given cell's share of their sum, in an array over all the cells that is zero elsewhere.</summary>
    private double[] Shares(int[] cells)
    {
        var shares = new double[People];
        var sum = cells.Sum(cell => Math.Max(filter.Mean[cell], 0));
        Array.ForEach(cells, cell => shares[cell] = sum > 0 ? Math.Max(filter.Mean[cell], 0) / sum : 1.0 / cells.Length);
        return shares;
    }

    /// <summary>Clamps the people and the rates to their valid ranges, which a linearised step can overstep.</summary>
    private void Constrain()
    {
        var x = filter.Mean;
        var people = 0.0;
        foreach (ref var count in x[..People])
        {
            people += count = Math.Max(count, 0);
        }

        if (people > MostPeople)
        {
            filter.Scale(People, MostPeople / people);
        }

        foreach (var rate in RateProcess.All(settings, Memory, people))
        {
            x[rate.State] = Math.Clamp(x[rate.State], -rate.Bound, rate.Bound);
        }
    }
}
