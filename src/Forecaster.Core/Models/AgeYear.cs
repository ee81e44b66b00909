using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Models;

/// <summary>One year of an <see cref="AgeForecast"/>.</summary>
/// <param name="People">By group. They add up to the year's total.</param>
/// <param name="LogDeviations">By group: the standard deviation of log(1 + people).</param>
internal sealed record AgeYear(long[] People, float[] LogDeviations)
{
    public PopulationChange? Change { get; init; }

    /// <summary>The births before they were rounded, with the standard deviation of log(1 + births).</summary>
    public (double Mean, double LogDeviation) Births { get; init; }

    /// <summary>The same of the deaths.</summary>
    public (double Mean, double LogDeviation) Deaths { get; init; }

    /// <summary>False where the year has assumed groups, and other assumptions left no room to meet them.</summary>
    public bool MeetsTable { get; init; } = true;

    /// <summary>They are not rounded.</summary>
    public DemographicIndicators? Indicators { get; init; }

    /// <summary>The indicators to the figures that are published, which are more than any of them is sure of.</summary>
    public DemographicIndicators? RoundedIndicators => Indicators is not { } all
        ? null
        : all with
        {
            TotalFertilityRate = Math.Round(all.TotalFertilityRate, 3),
            LifeExpectancy = Round(all.LifeExpectancy),
            LifeExpectancyFemale = Round(all.LifeExpectancyFemale),
            LifeExpectancyMale = Round(all.LifeExpectancyMale),
            MedianAge = all.MedianAge is { } median ? Round(median) : null,
            MeanAge = all.MeanAge is { } mean ? Round(mean) : null,
        };

    /// <summary>The births or the deaths.</summary>
    public (double Mean, double LogDeviation, long Whole) Events(string indicator) => indicator == Counts.Indicators.Births
        ? (Births.Mean, Births.LogDeviation, Change!.Births)
        : (Deaths.Mean, Deaths.LogDeviation, Change!.Deaths);

    /// <summary>One of the rates that may be assumed.</summary>
    public double Rate(string indicator, Sex? sex) => (indicator, sex) switch
    {
        (Assumed.TotalFertility, _) => Indicators!.TotalFertilityRate,
        (Assumed.LifeExpectancy, Sex.Female) => Indicators!.LifeExpectancyFemale,
        (Assumed.LifeExpectancy, Sex.Male) => Indicators!.LifeExpectancyMale,
        (Assumed.LifeExpectancy, _) => Indicators!.LifeExpectancy,
        _ => Change!.NetMigration,
    };

    private static double Round(double years) => Math.Round(years, 2);
}
