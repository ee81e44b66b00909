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
}
