using System.Runtime.CompilerServices;
using Forecaster.Contracts;

namespace Forecaster.Core.Counts;

/// <summary>A valid measurement of one region.</summary>
/// <param name="Value">Means nothing where the status is <see cref="MeasurementStatus.Withdrawn"/>.</param>
internal readonly record struct Count(string Indicator, int Year, double Value)
{
    // The year is stored as a short, so that a count takes 32 bytes.
    private readonly short year = checked((short)Year);

    public static IComparer<Count> CellOrder { get; } = Comparer<Count>.Create(CompareCells);

    public int Year
    {
        get => year;
        init => year = checked((short)value);
    }

    public Sex? Sex { get; init; }

    public AgeGroup? Age { get; init; }

    /// <summary>The standard error that the sender stated, or zero if it stated none.</summary>
    public double StandardError { get; init; }

    public MeasurementStatus Status { get; init; }

    public bool IsWithdrawn => Status == MeasurementStatus.Withdrawn;

    /// <summary>Whether it is of one sex or age group, and not of the whole region.</summary>
    public bool IsGroup => Sex is not null || Age is not null;

    /// <summary>The count's key within its region: the indicator, year, sex and age, with everything else left at its default.</summary>
    public Count Cell => new(Indicator, Year, 0) { Sex = Sex, Age = Age };

    /// <summary>
    /// Orders counts by year, indicator, sex and age, and is zero for two counts of the same cell.
    /// Models always meet counts in this order, so that sums come to the same bits however the counts arrived.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CompareCells(Count a, Count b) => a.Year != b.Year ? a.Year - b.Year : CompareWithinYear(a, b);

    /// <summary>Whether it differs from another only in its value and a later year.</summary>
    public bool Follows(in Count other) => year > other.year && Indicator == other.Indicator && Sex == other.Sex && Age == other.Age
        && StandardError == other.StandardError && Status == other.Status;

    private static int CompareWithinYear(in Count a, in Count b)
    {
        var byIndicator = string.CompareOrdinal(a.Indicator, b.Indicator);
        return byIndicator != 0 ? byIndicator : a.Group.CompareTo(b.Group);
    }

    private (int Sex, int First, int Last) Group => ((int?)Sex ?? -1, Age?.First ?? -1, Age?.Last ?? int.MaxValue);
}
