using System.Collections.Immutable;
using Forecaster.Contracts;
using static Forecaster.Core.Models.Cohort.CohortLayout;

namespace Forecaster.Core.Models.Cohort;

/// <summary>What the cohort model remembers beside its filter.</summary>
/// <param name="Fertility">The latest table, by single age.</param>
/// <param name="Mortality">The latest table.</param>
/// <param name="GroupEnds">For each sex and age, whether a published group ends there.</param>
/// <param name="CountYear">Of the last population count.</param>
internal sealed record CohortMemory(double[] Fertility, MortalitySchedule Mortality, bool[] GroupEnds, int CountYear)
{
    private const int Scalars = 6;

    /// <summary>For migration as a whole.</summary>
    public NoiseScale TotalNoise { get; init; } = NoiseScale.Assumed;

    /// <summary>For single cohorts.</summary>
    public NoiseScale CohortNoise { get; init; } = NoiseScale.Assumed;

    /// <summary>The yearly growth that the last count showed beyond its forecast, if that was a jump. Otherwise zero.</summary>
    public double LastJump { get; init; }

    public static CohortMemory From(ImmutableArray<double> values)
    {
        var rest = values.AsSpan()[Scalars..];
        var ends = rest[^People..].ToArray().Select(end => end != 0);
        var mortality = new MortalitySchedule([.. rest.Slice(Ages, MortalitySchedule.Length)]);
        return new CohortMemory([.. rest[..Ages]], mortality, [.. ends], (int)values[0])
        {
            TotalNoise = new(values[1], values[2]),
            CohortNoise = new(values[3], values[4]),
            LastJump = values[5],
        };
    }

    public static bool[] EndsOf(PopulationCount table) =>
        [.. Enumerable.Range(0, People).Select(table.Groups.Select(group => group.Cells[^1]).ToHashSet().Contains)];

    public ImmutableArray<double> ToValues() =>
    [
        CountYear, TotalNoise.Value, TotalNoise.Weight, CohortNoise.Value, CohortNoise.Weight, LastJump,
        .. Fertility, .. Mortality.Values, .. GroupEnds.Select(end => end ? 1.0 : 0),
    ];

    /// <summary>The groups that are published, females first and youngest first.</summary>
    public IEnumerable<(Sex Sex, int First, int Last)> Groups()
    {
        foreach (var sex in Sexes)
        {
            for (int age = 0, first = 0; age < Ages; age++)
            {
                if (GroupEnds[Cell(sex, age)])
                {
                    yield return (sex, first, age);
                    first = age + 1;
                }
            }
        }
    }
}
