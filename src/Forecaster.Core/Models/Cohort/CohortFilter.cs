using System.Collections.Immutable;
using Forecaster.Contracts;
using Forecaster.Core.Demography;
using static Forecaster.Core.Models.Cohort.CohortLayout;

namespace Forecaster.Core.Models.Cohort;

/// <summary>A region's population by sex and age, worked on in place between one stored state and the next.</summary>
internal sealed class CohortFilter
{
    // A count this many deviations out is a jump in the level. It says nothing of the rates, and less of the noise than its size.
    private const double Jump = 6;
    private const double MostSurprise = 9;

    // Keeps S above zero where nobody is expected and nobody is counted.
    private const double LeastVariance = 0.01;

    private readonly CohortSettings settings;
    private readonly SparseFilter filter;

    public CohortFilter(CohortSettings settings, int year, SparseFilter filter, CohortMemory memory) =>
        (this.settings, this.filter, Memory, Year) = (settings, filter, memory, year);

    public int Year { get; private set; }

    public CohortMemory Memory { get; private set; }

    public Span<double> Mean => filter.Mean;

    public double Total => filter.Mean[..People].ToArray().Sum();

    /// <summary>As the last count left it.</summary>
    public (ImmutableArray<double> Mean, ImmutableArray<double> Covariance) Packed { get; private set; }

    /// <summary>Starts from a table by sex and age.</summary>
    /// <param name="rates">Has those that came before the table, or with it.</param>
    public static CohortFilter Start(CohortSettings settings, int year, PopulationCount table, CohortMemory rates)
    {
        var memory = rates with { GroupEnds = CohortMemory.EndsOf(table), CountYear = year };
        var started = new CohortFilter(settings, year, new SparseFilter(Size), memory);
        started.Memory = memory with { Standard = StandardRates.Guess(started.SingleAges(table.Groups), year) };
        started.Restart(table.Groups);
        var (x, filter) = (started.Mean.ToArray(), started.filter);
        foreach (var rate in RateProcess.All(settings, started.Memory, table.Total))
        {
            filter.Mean[rate.State] = rate.Usual + YouthBulge.Migration(x, rate);
            filter.Loosen(rate.State, rate.Deviation * rate.Deviation);
        }

        started.Packed = filter.Pack();
        return started;
    }

    /// <summary>At birth, of both sexes together.</summary>
    public double LifeExpectancy(MortalityShift shift) =>
        (settings.FemaleShare * Memory.Mortality.PersonYears(Sex.Female, shift).Sum())
        + ((1 - settings.FemaleShare) * Memory.Mortality.PersonYears(Sex.Male, shift).Sum());

    /// <inheritdoc cref="SparseFilter.Fix"/>
    public void Fix(int state, double value) => filter.Fix(state, value);

    /// <summary>What a count of some of the states is expected to be.</summary>
    public (double Mean, double Variance) Expect(int[] cells)
    {
        var (mean, variance) = filter.Sum(cells);
        return (mean, variance + CountVariance(cells, mean));
    }

    public CohortStep Predict()
    {
        var step = new CohortStep(filter.Mean, Memory, settings);
        filter.Predict(step.Next, step.Jacobian, step.Noise);
        Bound();
        Year++;
        return step;
    }

    /// <summary>Predicts up to a year, and corrects with what there is of its rates and its population.</summary>
    public void Take(int year, double[]? fertility, MortalitySchedule? mortality, PopulationCount? population)
    {
        while (Year < year)
        {
            Predict();
        }

        if (fertility is not null)
        {
            Take(fertility);
        }

        if (mortality is not null)
        {
            Take(mortality);
        }

        if (population is not null)
        {
            Take(population);
            Bound();
            Packed = filter.Pack();
        }
    }

    private static double CountVariance(int[] cells, double count) =>
        Math.Pow(count * (cells.Length == People ? CohortNoise.TotalError : CohortNoise.GroupError), 2) + LeastVariance;

    private void Take(double[] fertility)
    {
        var births = fertility.Select((rate, age) => rate * filter.Mean[Cell(Sex.Female, age)]).Sum();
        MoveTable(Fertility, Memory.GivenFertility is null ? double.NaN : Math.Log(fertility.Sum() / Memory.Fertility.Sum()), births);
        Memory = Memory with { GivenFertility = fertility };
    }

    private void Take(MortalitySchedule mortality)
    {
        // The level at which the old table gives as many deaths as the new, taking their logarithm to be linear in it.
        var (deaths, before) = (Deaths(mortality, 0), Deaths(Memory.Mortality, 0));
        var change = Math.Log(deaths / before) / Math.Log(before / Deaths(Memory.Mortality, -1));
        MoveTable(Mortality, Memory.GivenMortality is null ? double.NaN : change, deaths);
        filter.Fix(OldMortality, 0);
        filter.Fix(MaleMortality, 0);
        Memory = Memory with { GivenMortality = mortality };

        double Deaths(MortalitySchedule schedule, double level) =>
            Everybody.Sum(cell => filter.Mean[cell] * schedule.Hazard(Sexes[cell / Ages], (cell % Ages) + 1, new(level)));
    }

    /// <summary>A new table measures the rates' level against the old one, which teaches the trend, and then replaces it.</summary>
    /// <param name="change">Not a number where the two cannot be compared, as a first table with the built-in one.</param>
    /// <param name="events">The births or deaths behind the table. The fewer, the more of its change is chance.</param>
    private void MoveTable(int level, double change, double events)
    {
        var R = (CohortNoise.RateError * CohortNoise.RateError) + (1 / (1 + events));
        if (!double.IsFinite(change))
        {
            filter.Fix(level, 0);
            filter.Loosen(level, R);
            return;
        }

        var (expected, variance) = filter.Sum([level]);
        var miss = Math.Pow(change - expected, 2);
        filter.Loosen(level, miss > Jump * Jump * (variance + R) ? 100 * miss : 0);
        filter.Correct([level], change, R);
        filter.Mean[level] -= change;
    }

    private void Take(PopulationCount count)
    {
        var (expected, variance) = Expect(Everybody);
        var surprise = Math.Pow(count.Total - expected, 2) / (variance + count.TotalVariance);
        var isJump = !count.IsBreak && surprise > Jump * Jump;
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
            MoveLevel(count, expected);
        }

        var isFiner = count.IsBySexAndAge && count.Groups.Count >= Memory.GroupEnds.Count(end => end);
        Memory = Memory with
        {
            CountYear = Year,
            LastJump = jump,
            TotalNoise = count.IsBreak ? Memory.TotalNoise : Memory.TotalNoise.After(Math.Min(surprise, MostSurprise)),
            GroupEnds = isFiner ? CohortMemory.EndsOf(count) : Memory.GroupEnds,
        };
    }

    /// <summary>Two jumps the same way are migration beyond what was thought likely, of at least the smaller of them.</summary>
    private void LearnFromJumps(double jump, double before)
    {
        if (jump * before > 0 && settings.Migration is null)
        {
            var rate = Math.Clamp(Math.MinMagnitude(jump, before), -CohortSettings.MostMigration, CohortSettings.MostMigration);
            filter.Mean[LastingMigration] += rate;
            filter.Loosen(LastingMigration, rate * rate / 4);
        }
    }

    private void Correct(IReadOnlyList<CountedGroup> groups)
    {
        // A group far from its forecast, as where a barracks has opened, moves by itself and leaves the rates alone.
        var surprises = new List<double>();
        foreach (var group in groups.Where(_ => groups.Count > 1))
        {
            var (expected, variance) = Expect(group.Cells);
            var miss = Math.Pow(group.Value - expected, 2);
            if (miss > Jump * Jump * (variance + group.Variance))
            {
                filter.Loosen(Shares(group.Cells), Math.Sqrt(miss));
                surprises.Add(MostSurprise);
            }
        }

        foreach (var group in groups)
        {
            var R = group.Variance + CountVariance(group.Cells, group.Value);
            R = Math.Max(R, 1e-10 * filter.Sum(group.Cells).Variance);
            surprises.Add(Math.Min(filter.Correct(group.Cells, group.Value, R), MostSurprise));
        }

        // A linear correction can take a small cohort below zero. The rest of its group makes that up.
        foreach (var group in groups)
        {
            var sum = group.Cells.Sum(cell => filter.Mean[cell]);
            var shares = Shares(group.Cells);
            Array.ForEach(group.Cells, cell => filter.Mean[cell] = Math.Max(sum, 0) * shares[cell]);
        }

        if (groups.Count > 2)
        {
            Memory = Memory with { CohortNoise = Memory.CohortNoise.After(surprises.Sum() / groups.Count) };
        }
    }

    /// <summary>Scales the people to a new total. Their ages and the rates stay as they were.</summary>
    private void MoveLevel(PopulationCount count, double expected)
    {
        if (expected >= 1)
        {
            filter.Scale(People, count.Total / expected);
        }
        else
        {
            Restart([.. Sexes.Select(sex => new CountedGroup(sex, 0, OpenAge, count.Total / 2, 0))]);
        }

        // So loose that the count tells of the level alone. A new boundary may change the ages too, if it gives them.
        filter.Loosen(Shares(Everybody), (0.1 * count.Total) + (10 * Math.Sqrt(count.TotalVariance)));
        Correct(count.Groups);
    }

    /// <summary>Forgets the people, and takes them from groups by sex.</summary>
    private void Restart(IReadOnlyList<CountedGroup> groups)
    {
        filter.Scale(People, 0);
        SingleAges(groups).CopyTo(filter.Mean);

        // Single ages are uncertain, but what one has more the rest of its group has less. Then comes the group's own error.
        foreach (var group in groups)
        {
            foreach (var cell in group.Cells)
            {
                filter.Loosen(cell, filter.Mean[cell] + Math.Pow(CohortNoise.WithinGroup * filter.Mean[cell], 2));
            }

            filter.Correct(group.Cells, group.Value, CountVariance(group.Cells, group.Value));
            filter.Loosen(Shares(group.Cells), Math.Sqrt(group.Variance));
        }
    }

    private double[] SingleAges(IReadOnlyList<CountedGroup> groups) =>
    [
        .. Sexes.SelectMany(sex => Graduation.Split(
            [.. groups.Where(group => group.Sex == sex).Select(group => (group.First, group.Last, group.Value))],
            Memory.Mortality.PersonYears(sex, MortalityShift.Of(filter.Mean)))),
    ];

    /// <summary>Each of the cells' share of their sum, and zero for everybody else.</summary>
    private double[] Shares(int[] cells)
    {
        var shares = new double[People];
        var sum = cells.Sum(cell => Math.Max(filter.Mean[cell], 0));
        Array.ForEach(cells, cell => shares[cell] = sum > 0 ? Math.Max(filter.Mean[cell], 0) / sum : 1.0 / cells.Length);
        return shares;
    }

    /// <summary>Keeps the state where the model makes sense, which a linearised correction knows nothing of.</summary>
    private void Bound()
    {
        var x = filter.Mean;
        var people = 0.0;
        foreach (ref var count in x[..People])
        {
            people += count = Math.Max(count, 0);
        }

        if (people > 1000 * Limits.Value)
        {
            filter.Scale(People, 1000 * Limits.Value / people);
        }

        foreach (var rate in RateProcess.All(settings, Memory, people))
        {
            x[rate.State] = Math.Clamp(x[rate.State], -rate.Bound, rate.Bound);
        }
    }
}
