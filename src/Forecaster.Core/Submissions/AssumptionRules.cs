using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Submissions;

/// <summary>Validates one assumption, without regard to the store or to other assumptions. The limits on rates are judgements.</summary>
internal static class AssumptionRules
{
    /// <param name="lastYear">The latest year that a count may have.</param>
    public static string? Fault(Assumption assumption, int lastYear) =>
        RegionKey.Fault(assumption.Region)
        ?? Indicators.Fault(assumption.Indicator)
        ?? Scenarios.Fault(assumption.Scenario)
        ?? (assumption.Year < Limits.FirstYear || assumption.Year > lastYear + Limits.Horizon
            ? $"year {assumption.Year} is outside the limits of {Limits.FirstYear} to {lastYear + Limits.Horizon}"
            : GroupFault(assumption) ?? (assumption.Factor is { } factor ? FactorFault(assumption, factor) : ValueFault(assumption)));

    /// <summary>
    /// Converts a valid assumption. People and cases are rounded to whole numbers, and rates and factors to six decimals.
    /// </summary>
    public static Assumed ToAssumed(Assumption assumption) =>
        new(assumption.Indicator, assumption.Year, Math.Round(
            assumption.Factor ?? assumption.Value ?? 0, IsFraction(assumption) ? 6 : 0) + 0.0)
        {
            Sex = assumption.Sex,
            Age = AgeGroup.TryParse(assumption.Age, out var age) && age is not { First: 0, Last: null } ? age.ToString() : null,
            IsFactor = assumption.Factor is not null,
            Scenario = Scenarios.Parse(assumption.Scenario),
            IsWithdrawn = assumption.Status == MeasurementStatus.Withdrawn,

            // The times are filled in when it is recorded.
            ConfirmedAt = assumption.Confirmed ? DateTime.UnixEpoch : null,
        };

    /// <summary>
    /// Rejects an assumption. <see cref="SubmissionList"/> has no value for assumptions, and a new value would break existing readers of
    /// receipts. So the rejection names the list of models, and is marked as being of an assumption.
    /// </summary>
    public static Rejection Rejection(int index, string reason) => new(index, reason, SubmissionList.Models) { IsAssumption = true };

    private static bool IsFraction(Assumption assumption) =>
        assumption is { Factor: not null } or { Indicator: Assumed.TotalFertility or Assumed.LifeExpectancy } || IsIntervention(assumption);

    private static bool IsIntervention(Assumption assumption) =>
        Interventions.IsRate(assumption.Indicator) && Scenarios.Parse(assumption.Scenario) is not null;

    private static string? GroupFault(Assumption assumption) => assumption switch
    {
        { Sex: { } sex } when !Enum.IsDefined(sex) => "sex must be female or male",
        { Age: { } age } when !AgeGroup.TryParse(age, out _) => $"age {UserText.Quote(age)} must look like 0-4, 37 or 85+",
        { Age: not null, Indicator: not Indicators.Population } => "only population can be assumed by age",
        { Sex: not null, Indicator: not (Indicators.Population or Assumed.LifeExpectancy) } =>
            $"only population and {Assumed.LifeExpectancy} can be assumed by sex",
        _ => null,
    };

    private static string? FactorFault(Assumption assumption, double factor)
    {
        var (least, most) = assumption.Indicator switch
        {
            Assumed.TotalFertility => (0.1, 5),
            Assumed.LifeExpectancy => (0.5, 1.5),
            _ => (0, 100),
        };
        return assumption switch
        {
            { Status: MeasurementStatus.Withdrawn } => "a withdrawn assumption has no factor",
            { Value: not null } => "an assumption has a value or a factor, and not both",
            _ when factor >= least && factor <= most => null,
            _ => $"a factor of {UserText.Number(factor)} on {assumption.Indicator} is outside the limits of "
                + $"{UserText.Number(least)} to {UserText.Number(most)}",
        };
    }

    private static string? ValueFault(Assumption assumption)
    {
        var (least, most) = assumption.Indicator switch
        {
            Assumed.TotalFertility => (0.1, 12),
            Assumed.LifeExpectancy => (20, 105),
            Assumed.NetMigration => (-1e9, 1e9),
            Interventions.Bites or Interventions.Screening when IsIntervention(assumption) => (0, 100_000),
            _ => (0, IsIntervention(assumption) ? 1 : Limits.Value),
        };
        return (assumption.Status == MeasurementStatus.Withdrawn, assumption.Value) switch
        {
            (true, null) => null,
            (true, _) => "a withdrawn assumption has no value",
            (_, null) => "value is missing",
            (_, { } value) when value >= least && value <= most => null,
            (_, { } value) => $"{assumption.Indicator} of {UserText.Number(value)} is outside the limits of "
                + $"{UserText.Number(least)} to {UserText.Number(most)}",
        };
    }
}
