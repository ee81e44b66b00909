using Forecaster.Contracts;

namespace Forecaster.Core.Diagnostics;

/// <summary>The kinds of warning, as they are published.</summary>
internal static class WarningKind
{
    public const string Held = "held";
    public const string Flagged = "flagged";
    public const string Stale = "stale";
    public const string Boundary = "boundary";
    public const string Partial = "partial";
    public const string Conditional = "conditional";

    private static readonly string[] Order = [Held, Flagged, Stale, Boundary, Partial, Conditional];

    /// <summary>Words the warnings for publication: one entry for each kind, in a fixed order.</summary>
    public static IReadOnlyList<ForecastWarning> ToMessages(this EquatableList<Warning> warnings) => warnings is [] ? [] :
    [
        .. warnings.GroupBy(warning => warning.Kind, warning => warning.Words())
            .OrderBy(kind => Array.IndexOf(Order, kind.Key))
            .Select(kind => new ForecastWarning(kind.Key, string.Join("; ", kind.Distinct()))),
    ];

    /// <summary>The kinds joined by semicolons, as rows and the SQL view have them. Null where there are none.</summary>
    public static string? Kinds(this IReadOnlyList<ForecastWarning> warnings) =>
        warnings.Count == 0 ? null : string.Join(';', warnings.Select(one => one.Kind));

    /// <summary>Whether a warning of this kind waits for a person, and nothing but a run finds it.</summary>
    public static bool IsConcern(string kind) => kind is Flagged or Boundary or Partial;

    /// <summary>The kinds of those that arise in the region itself, joined by semicolons. Null where there are none.</summary>
    public static string? OwnConcerns(EquatableList<Warning> warnings) =>
        warnings.Where(one => one is not Warning.InRegionsWithin).Select(one => one.Kind).Where(IsConcern).Distinct()
            .ToList() is [_, ..] kinds
            ? string.Join(';', kinds)
            : null;
}
