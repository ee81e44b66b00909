using Forecaster.Core.Counts;

namespace Forecaster.Core.Holds;

/// <summary>How far apart two counts of the same people are. No model has a say, so a change of model never changes a hold.</summary>
internal static class JumpThresholds
{
    // Small places do move by large factors. A place of this size is allowed one more, and one of a tenth the size ten more.
    private const double SmallPlace = 200;
    private const double GrowthInAYear = 1.05;
    private const double MildFactor = 1.25;

    /// <summary>More than a census moves a region. A change of boundary may explain it.</summary>
    public static bool IsModerate(in Count a, in Count b) => Exceeds(a, b, MildFactor);

    /// <summary>Very probably a slip. A digit too many or too few is always this far.</summary>
    public static bool IsLarge(in Count a, in Count b) => Exceeds(a, b, 3);

    /// <summary>Hardly anything but a change of units.</summary>
    public static bool IsExtreme(in Count a, in Count b) => Exceeds(a, b, 100);

    public static bool IsNearer(in Count count, in Count near, in Count far) => Distance(count, near) < Distance(count, far);

    private static double Distance(in Count a, in Count b) => (1 + Math.Max(a.Value, b.Value)) / (1 + Math.Min(a.Value, b.Value));

    private static bool Exceeds(in Count a, in Count b, double factor)
    {
        var (low, high) = a.Value < b.Value ? (a.Value, b.Value) : (b.Value, a.Value);
        if (high <= MildFactor * low || high - low <= 3 * Math.Max(a.StandardError, b.StandardError))
        {
            return false;
        }

        // A fraction of a person, beside whole people, is a count in other units however small the place.
        var yearsBetween = Math.Max(0, Math.Abs(a.Year - b.Year) - 1);
        return (low is > 0 and < 0.5 && high >= Math.Max(1, 500 * low))
            || Distance(a, b) > (factor + (SmallPlace / high)) * Math.Pow(GrowthInAYear, yearsBetween);
    }
}
