using Forecaster.Core.Counts;

namespace Forecaster.Core.Demography;

/// <summary>An age table as a user gives it, youngest first. A column that they did not give is null.</summary>
internal sealed record AgeColumns(IReadOnlyList<AgeGroup> Ages)
{
    /// <summary>The life table's person-years ₙLₓ, for <see cref="Radix"/> births.</summary>
    public IReadOnlyList<double>? PersonYears { get; init; }

    /// <summary>The life table's number of births, l₀. If it is null, it is inferred from the person-years.</summary>
    public double? Radix { get; init; }

    public IReadOnlyList<double>? DeathRates { get; init; }

    /// <summary>The deaths in one year among <see cref="Women"/>.</summary>
    public IReadOnlyList<double>? Deaths { get; init; }

    /// <summary>The number of women in each group, or NaN where it is not known.</summary>
    public IReadOnlyList<double>? Women { get; init; }

    /// <summary>The births of both sexes in one year to <see cref="Women"/>.</summary>
    public IReadOnlyList<double>? Births { get; init; }

    /// <summary>The age-specific fertility rates: births of both sexes per woman per year.</summary>
    public IReadOnlyList<double>? Fertility { get; init; }

    /// <summary>The maternity rates: daughters per woman per year.</summary>
    public IReadOnlyList<double>? Maternity { get; init; }

    /// <summary>The death rates, as given or from the deaths.</summary>
    public IReadOnlyList<double>? Mortality() => DeathRates ?? PerWoman(Deaths, "deaths");

    /// <summary>Divides a year's births or deaths by the women, to give age-specific rates.</summary>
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
