using System.Globalization;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;

namespace Forecaster.Core.Submissions;

/// <summary>Works out which model an assignment names, and which of the region's series it is for.</summary>
internal static class AssignmentRules
{
    /// <exception cref="InputException">The model or a parameter is unknown, or a value is out of range.</exception>
    public static ModelChoice Choice(ModelAssignment assignment)
    {
        var parameters = assignment.Parameters?.Select(pair =>
            KeyValuePair.Create(pair.Key, string.Create(CultureInfo.InvariantCulture, $"{pair.Value}")));
        return assignment.Horizon is < 1 or > Limits.Horizon
            ? throw new InputException($"horizon {assignment.Horizon} is outside the limits of 1 to {Limits.Horizon}")
            : new ModelChoice(ModelCatalog.Find(assignment.Model), parameters ?? []).WithHorizon(assignment.Horizon);
    }

    /// <summary>
    /// The indicators that an assignment applies to. A model made for particular indicators is assigned to all of them, whichever of the
    /// indicators that it reads was named.
    /// </summary>
    /// <exception cref="InputException">The model has nothing to do with the indicator.</exception>
    public static IReadOnlyList<string> Targets(ModelKind kind, string? indicator)
    {
        if (indicator is null)
        {
            return kind.Forecasts.Count > 0 ? kind.Forecasts : [Indicators.Population];
        }

        if (Indicators.Fault(indicator) is { } fault)
        {
            throw new InputException(fault);
        }

        if (kind.Forecasts.Count == 0)
        {
            return kind.Suits(indicator) ? [indicator] : throw new InputException($"{indicator} is a rate that models read, not a series");
        }

        return kind.Forecasts.Concat(kind.AlsoReads).Concat(kind.Components).Concat(kind.Rates).Contains(indicator)
            ? kind.Forecasts
            : throw new InputException($"{kind.Name} forecasts {string.Join(" and ", kind.Forecasts)}, not {indicator}");
    }

    /// <summary>A note for the sender that the series which the model only reads keep their own models. Null if there are none.</summary>
    public static string? Note(ModelKind kind) => kind.Forecasts.Count == 0 || kind.AlsoReads.Count == 0
        ? null
        : $"{kind.Name} forecasts {string.Join(" and ", kind.Forecasts)}; "
            + $"it only reads {string.Join(" and ", kind.AlsoReads)}, which keeps its own model and forecast";
}
