using Forecaster.Files.Cells;

namespace Forecaster.Files.Spellings;

/// <summary>A small count that the office has hidden as <c>&lt;5</c>. It is taken to be any of 1 to 4, with equal chances.</summary>
/// <param name="Most">The largest count that it may stand for.</param>
internal readonly record struct HiddenCount(int Most)
{
    // Offices hide counts below 3, 5, 10 or 20. WHO rounds its estimates to <100 and <500, which say too little.
    private const int LargestLimit = 20;

    public double Estimate => (Most + 1) / 2;

    public double StandardError => Math.Round(Math.Sqrt(((Most * Most) - 1) / 12.0), 2);

    public static HiddenCount? Of(ReadOnlySpan<char> cell) => cell switch
    {
        ['<', '=', .. var limit] => Below(limit, inclusive: 1),
        ['≤', .. var limit] => Below(limit, inclusive: 1),
        ['<', .. var limit] => Below(limit, inclusive: 0),
        _ => null,
    };

    private static HiddenCount? Below(ReadOnlySpan<char> text, int inclusive) =>
        Numeral.TryDigits(text.Trim(), out var limit) && limit + inclusive is > 2 and <= LargestLimit
            + 1 ? new((int)limit + inclusive - 1) : null;
}
