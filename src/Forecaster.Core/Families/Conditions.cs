using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Families;

/// <summary>Makes a forecast say that it is conditional, on what, and what it would be otherwise.</summary>
internal static class Conditions
{
    /// <summary>Names, among a forecast's details, the region's own assumptions that it meets.</summary>
    public const string Detail = "assumptions";

    /// <summary>Those of the region's assumptions that bear on the forecast.</summary>
    public static List<Assumed> Of(SeriesForecast forecast) =>
    [
        .. forecast.Region.Details.AssumedAfter(forecast.Origin).Where(one =>
            one.Indicator == forecast.Forecast.Indicator || (Assumed.IsRate(one.Indicator) && forecast.Forecast.Unconditional is not null)),
    ];

    /// <summary>The member as it would be with no assumptions.</summary>
    public static FamilyMember Without(FamilyMember member)
    {
        var region = member.Region.Bare(member.Region.Details with { Assumptions = [] });
        var forecasts = member.Own.Forecasts.Select(one =>
            one with { Region = region, Forecast = one.Forecast.Unconditional ?? one.Forecast });
        return member with { Region = region, Own = member.Own with { Forecasts = [.. forecasts] } };
    }

    /// <param name="plain">The same forecast in a family with no assumptions.</param>
    /// <param name="above">Those of the nearest ancestor that has any for the indicator.</param>
    public static SeriesForecast Stated(SeriesForecast forecast, SeriesForecast plain, IReadOnlyList<Assumed> above)
    {
        var own = Of(forecast);
        var pairs = forecast.Forecast.Points.Zip(plain.Forecast.Points, (now, otherwise) => (Now: now, Plain: otherwise)).ToList();
        if (own is [] && pairs.TrueForAll(pair => pair.Now.Value == pair.Plain.Value))
        {
            return forecast;
        }

        // Another region's figure may be none of the reader's business.
        var stated = string.Join(", ", own.Select(one => one.Describe()));
        var message = own is [_, ..] ? $"it assumes {stated}"
            : above is [_, ..] ? "it adds up to a region above it, which assumes its "
                + string.Join(", ", above.Select(one => $"{one.Indicator} in {one.Year}"))
            : "it adds up with another region of its family, which has assumptions";
        var shown = forecast.Forecast with
        {
            Points = [.. pairs.Select(pair => pair.Now with { Unconditional = pair.Plain.Value, Unreconciled = pair.Plain.Unreconciled })],
        };
        return forecast with
        {
            Forecast = own is [] ? shown : shown.With(Detail, stated),
            Warnings = forecast.Warnings.With(Warning.Conditional, message),
        };
    }
}
