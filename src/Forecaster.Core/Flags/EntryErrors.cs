using System.Globalization;
using Forecaster.Contracts;

namespace Forecaster.Core.Flags;

/// <summary>Suggests the data entry error, of units or of digits, that would turn an expected count into the one that was sent.</summary>
internal static class EntryErrors
{
    // An interval may be very narrow, so a corrected value is also accepted within this share of the median. It is a judgement.
    private const double MedianTolerance = 0.01;

    private static readonly (double Factor, string Text)[] Scales =
    [
        (1e3, "given in thousands, or with a thousands separator read as a decimal point"),
        (1e6, "given in millions"),
        (1e2, "100 times too small"),
        (1e1, "10 times too small, as if a digit were missing"),
        (1e-1, "10 times too large, as if a digit were added"),
        (1e-2, "100 times too large"),
        (1e-3, "1,000 times too large"),
        (1e-6, "a million times too large"),
    ];

    /// <returns>Null if correcting no single error brings the count into the expected range.</returns>
    public static string? Hint(double value, ForecastPoint expected)
    {
        var lowest = Math.Min(expected.Lower95, (1 - MedianTolerance) * expected.Value);
        var highest = Math.Max(expected.Upper95, (1 + MedianTolerance) * expected.Value);

        // Where the interval spans a factor of ten, some power of ten nearly always fits, and that is no evidence.
        return value == 0 ? (lowest > 0 ? "zero may stand for a missing count" : null)
            : highest >= 10 * lowest ? null
            : Best(Scales.Select(scale => (Math.Round(value * scale.Factor), scale.Text)), 0)
                ?? Best(DigitErrors(value), 0)
                ?? Best(Scales.Select(scale => (Math.Round(value * scale.Factor), scale.Text)), 0.2);

        string? Best(IEnumerable<(double Value, string Text)> corrected, double slack) => corrected
            .Where(one => one.Value >= lowest * (1 - slack) && one.Value <= highest * (1 + slack))
            .OrderBy(one => Math.Abs(one.Value - expected.Value))
            .Select(one => string.Create(CultureInfo.InvariantCulture, $"perhaps {one.Text}: {one.Value:0} would be near the forecast"))
            .FirstOrDefault();
    }

    private static IEnumerable<(double Value, string Text)> DigitErrors(double value)
    {
        var digits = value >= 1000 && double.IsInteger(value) ? value.ToString("0", CultureInfo.InvariantCulture) : "";
        for (var i = 1; i < digits.Length; i++)
        {
            var corrected = digits[i] == digits[i - 1]
                ? digits.Remove(i, 1)
                : $"{digits[..(i - 1)]}{digits[i]}{digits[i - 1]}{digits[(i + 1)..]}";
            var text = digits[i] == digits[i - 1] ? "a digit typed twice" : "two digits swapped";
            yield return (double.Parse(corrected, CultureInfo.InvariantCulture), text);
        }
    }
}
