using System.Globalization;

namespace Forecaster.Core.Models;

/// <summary>Numbers for <see cref="IndicatorForecast.Details"/>.</summary>
internal static class Detail
{
    /// <summary>An estimate to four figures, which is more than any of them is sure of.</summary>
    public static double Rounded(double estimate) =>
        double.Parse(estimate.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) + 0.0;
}
