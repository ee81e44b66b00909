using Forecaster.Core.Counts;

namespace Forecaster.Core.Demography;

/// <summary>An age table as a user gives it, youngest first. A column that they did not give is null.</summary>
internal sealed record AgeColumns(IReadOnlyList<AgeGroup> Ages)
{
    /// <summary>ₙLₓ, for <see cref="Radix"/> births.</summary>
    public IReadOnlyList<double>? PersonYears { get; init; }

    /// <summary>Null to tell it from the person-years.</summary>
    public double? Radix { get; init; }

    public IReadOnlyList<double>? DeathRates { get; init; }

    /// <summary>In a year, among <see cref="Women"/>.</summary>
    public IReadOnlyList<double>? Deaths { get; init; }

    /// <summary>NaN at an age where they are not known.</summary>
    public IReadOnlyList<double>? Women { get; init; }

    /// <summary>Of both sexes in a year, to <see cref="Women"/>.</summary>
    public IReadOnlyList<double>? Births { get; init; }

    /// <summary>Births of both sexes, a woman a year.</summary>
    public IReadOnlyList<double>? Fertility { get; init; }

    /// <summary>Daughters, a woman a year.</summary>
    public IReadOnlyList<double>? Maternity { get; init; }

    /// <summary>The death rates, as given or from the deaths.</summary>
    public IReadOnlyList<double>? Mortality() => DeathRates ?? PerWoman(Deaths, "deaths");

    /// <summary>Events as yearly rates.</summary>
    /// <exception cref="InputException">There are events, and nobody for them to happen to.</exception>
    public IReadOnlyList<double>? PerWoman(IReadOnlyList<double>? events, string column)
    {
        if (events is null)
        {
            return null;
        }

        var women = Women ?? throw new InputException($"{column} needs a column of women, to make rates of them");
        return
        [
            .. events.Select((count, i) => count == 0 ? 0
                : women[i] > 0 ? count / women[i]
                : throw new InputException($"age {Ages[i]} has {column} but no women")),
        ];
    }
}
