namespace Forecaster.Core.Diagnostics;

/// <summary>Why an assumption is held. The numbers are stored, so they must never change.</summary>
internal enum AssumptionDoubt
{
    FarFromForecast = 1,
    AreaChanged = 2,
}

internal static class AssumptionDoubts
{
    public static string Words(this AssumptionDoubt doubt) => doubt == AssumptionDoubt.AreaChanged
        ? "a region within has ended or moved, so the assumed value may be for another area"
        : "the assumed value is as far from the forecast as a slip would be";
}
