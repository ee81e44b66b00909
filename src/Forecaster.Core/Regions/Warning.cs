using Forecaster.Contracts;

namespace Forecaster.Core.Regions;

/// <summary>The kinds of warning. A message has no figure or name of another region, which the reader may have no right to.</summary>
internal static class Warning
{
    public const string Held = "held";
    public const string Flagged = "flagged";
    public const string Stale = "stale";
    public const string Boundary = "boundary";
    public const string Partial = "partial";
    public const string Conditional = "conditional";

    private static readonly string[] Order = [Held, Flagged, Stale, Boundary, Partial, Conditional];

    /// <summary>The warnings with another one, which shares an entry with any of its kind.</summary>
    public static IReadOnlyList<ForecastWarning> With(this IReadOnlyList<ForecastWarning> warnings, string kind, string message) =>
    [
        .. warnings.Append(new(kind, message))
            .GroupBy(one => one.Kind, one => one.Message, (same, all) => new ForecastWarning(same, string.Join("; ", all.Distinct())))
            .OrderBy(one => Array.IndexOf(Order, one.Kind)),
    ];

    /// <summary>As rows and the SQL view have them. Null where there are none.</summary>
    public static string? Kinds(this IReadOnlyList<ForecastWarning> warnings) =>
        warnings.Count == 0 ? null : string.Join(';', warnings.Select(one => one.Kind));

    /// <summary>What a sum says of the regions within it that have a warning.</summary>
    public static string Within(string kind, int regions) => $"in {regions} region{(regions == 1 ? "" : "s")} within it, " + kind switch
    {
        Held => "a suspect count is left out",
        Flagged => "the forecast rests on a surprising count",
        Stale => "the counts ended long ago",
        Boundary => "the boundaries seem to have been redrawn",
        Conditional => "an assumption cannot be met",
        _ => "a part is left out of the sum",
    };
}
