using System.Collections.Immutable;
using Forecaster.Core.Demography;

using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>The part of the cohort model's state that is outside the Kalman filter: tables of rates, groups and noise estimates.</summary>
internal sealed record CohortMemory
{
    // The flags of GroupEnds are stored as bits, this many to a double, which holds integers of up to 53 bits exactly.
    private const int FlagsPerDouble = 50;

    /// <summary>The latest table of fertility rates, by single age. Null if there has been none.</summary>
    public double[]? GivenFertility { get; init; }

    public MortalitySchedule? GivenMortality { get; init; }

    /// <summary>What stands in for the rates that are not given.</summary>
    public StandardRates Standard { get; init; } = new(0, 0);

    /// <summary>For each sex and age, whether a published group ends there.</summary>
    public bool[] GroupEnds { get; init; } = new bool[People];

    /// <summary>The year of the last count of population.</summary>
    public int CountYear { get; init; }

    /// <summary>The estimated scale of the process noise in overall migration.</summary>
    public NoiseScale TotalNoise { get; init; } = NoiseScale.Assumed;

    /// <summary>The estimated scale of the process noise in single cohorts.</summary>
    public NoiseScale CohortNoise { get; init; } = NoiseScale.Assumed;

    /// <summary>The yearly growth that the last count showed beyond its forecast, if that was a jump. Otherwise zero.</summary>
    public double LastJump { get; init; }

    /// <summary>Whether registered births have corrected the filter, so that fertility is no longer a guess.</summary>
    public bool HasBirths { get; init; }

    /// <summary>Those of the year that follows the filter's, where they are known already.</summary>
    public RegisteredEvents NextEvents { get; init; }

    public double[] Fertility => GivenFertility ?? Standard.Fertility;

    public MortalitySchedule Mortality => GivenMortality ?? Standard.Mortality;

    public static CohortMemory From(ReadOnlySpan<double> values)
    {
        var rest = new Queue<double>(values.ToArray());
        return new CohortMemory
        {
            CountYear = (int)rest.Dequeue(),
            TotalNoise = new(rest.Dequeue(), rest.Dequeue()),
            CohortNoise = new(rest.Dequeue(), rest.Dequeue()),
            LastJump = rest.Dequeue(),
            HasBirths = rest.Dequeue() == 1,
            NextEvents = new(Optional(), Optional()),
            Standard = new(rest.Dequeue(), rest.Dequeue()),
            GroupEnds =
                [.. List().SelectMany(bits => Enumerable.Range(0, FlagsPerDouble), (bits, i) => (((long)bits >> i) & 1) == 1).Take(People)],
            GivenFertility = List() is [_, ..] fertility ? [.. fertility, .. new double[Ages - fertility.Length]] : null,
            GivenMortality = List() is [_, ..] hazards ? new(hazards) : null,
        };

        double? Optional() => rest.Dequeue() is >= 0 and var value ? value : null;

        double[] List() => [.. Enumerable.Range(0, (int)rest.Dequeue()).Select(_ => rest.Dequeue())];
    }

    public static bool[] EndsOf(PopulationCount table) =>
        [.. Everybody.Select(table.Groups.Select(group => group.Cells[^1]).ToHashSet().Contains)];

    public ImmutableArray<double> ToValues()
    {
        return
        [
            CountYear, TotalNoise.Value, TotalNoise.Weight, CohortNoise.Value, CohortNoise.Weight, LastJump,
            HasBirths ? 1 : 0, NextEvents.Births ?? -1, NextEvents.Deaths ?? -1,
            Standard.TotalFertility, Standard.MortalityLevel,
            .. List([.. GroupEnds.Chunk(FlagsPerDouble).Select(ends => (double)ends.Select((end, i) => end ? 1L << i : 0).Sum())]),
            .. List(GivenFertility?[..(VitalRates.OldestMother + 1)] ?? []),
            .. List(GivenMortality?.Values ?? []),
        ];

        static double[] List(IReadOnlyList<double> values) => [values.Count, .. values];
    }

    /// <summary>The groups that are published, females first and youngest first.</summary>
    public List<CellRange> Groups() => CellRange.EndingAt(cell => GroupEnds[cell]);
}
