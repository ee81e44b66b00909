namespace Forecaster.Core.Models.Auto;

/// <summary>
/// Narrows the intervals of a district's people past ten years, since its growth returns to its neighbours'. It is only for the members of
/// a family. A series that stands alone may be a small country, whose growth nothing draws back.
/// </summary>
internal static class FarIntervals
{
    public static IndicatorForecast Narrowed(IndicatorForecast forecast, AutoConstants constants)
    {
        if (constants.FarNarrowing == 0 || forecast.Years.Length <= AutoConstants.NearYears)
        {
            return forecast;
        }

        var (years, width) = (forecast.Years.ToArray(), 0.0);
        for (var i = 0; i < years.Length; i++)
        {
            // No interval is narrower than that of the year before.
            var own = years[i].Distribution;
            width = Math.Max(width, own.Below.To80 * constants.NarrowingAt(i + 1, years[0].Value));
            if (own.Below.To80 > width && own.Below.Times(width / own.Below.To80) is var narrowed)
            {
                years[i] = years[i] with { Distribution = (own with { Below = narrowed, Above = narrowed }).WithRoomForOneMore() };
            }
        }

        return forecast with { Years = years };
    }
}
