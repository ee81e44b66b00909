using Forecaster.Core.Counts;

namespace Forecaster.Core.Holds;

/// <summary>
/// Classifies the jump between two counts of the same people by their ratio. No model is involved, so a change of model never changes a
/// hold. The thresholds are judgements.
/// </summary>
internal static class JumpThresholds
{
    // Small places do change by large factors, so this size divided by the larger count is added to each threshold ratio. A place of 200
    // people is allowed 1 more, and one of 20 is allowed 10 more.
    private const double SmallPlaceSize = 200;
    private const double AllowedYearlyGrowth = 1.05;
    private const double ModerateFactor = 1.25;

    /// <summary>Whether the jump is more than a census would cause. A change of boundary may explain it.</summary>
    public static bool IsModerate(in Count a, in Count b) => Exceeds(a, b, ModerateFactor);

    /// <summary>Whether the jump is very probably an error. A digit too many or too few always reaches this threshold.</summary>
    public static bool IsLarge(in Count a, in Count b) => Exceeds(a, b, 3);

    /// <summary>Whether the jump is so large that hardly anything but a change of units explains it.</summary>
    public static bool IsExtreme(in Count a, in Count b) => Exceeds(a, b, 100);

    public static bool IsNearer(in Count count, in Count near, in Count far) => Ratio(count, near) < Ratio(count, far);

    /// <summary>The factor that is allowed for the years that lie between two counts.</summary>
    public static double GrowthBetween(in Count a, in Count b) => Math.Pow(AllowedYearlyGrowth, Math.Max(0, Math.Abs(a.Year - b.Year) - 1));

    /// <summary>A quick test that is true only if no value is even a moderate jump from the one before it.</summary>
    public static bool AreSteady(ReadOnlySpan<double> values)
    {
        for (var i = 1; i < values.Length; i++)
        {
            if (values[i] > ModerateFactor * values[i - 1] || values[i - 1] > ModerateFactor * values[i])
            {
                return false;
            }
        }

        return true;
    }

    private static double Ratio(in Count a, in Count b) => (1 + Math.Max(a.Value, b.Value)) / (1 + Math.Min(a.Value, b.Value));

    private static bool Exceeds(in Count a, in Count b, double factor)
    {
        var (low, high) = a.Value < b.Value ? (a.Value, b.Value) : (b.Value, a.Value);
        if (high <= ModerateFactor * low || high - low <= 3 * Math.Max(a.StandardError, b.StandardError))
        {
            return false;
        }

        // A fraction of a person beside a count of whole people is a count in other units, however small the place.
        return (low is > 0 and < 0.5 && high >= Math.Max(1, 500 * low))
            || Ratio(a, b) > (factor + (SmallPlaceSize / high)) * GrowthBetween(a, b);
    }
}
