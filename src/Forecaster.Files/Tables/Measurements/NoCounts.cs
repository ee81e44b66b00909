using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Roles;

namespace Forecaster.Files.Tables.Measurements;

/// <summary>
/// Refuses numbers that cannot be counts of events, whatever the table or the user calls them. The limits are judgements.
/// </summary>
internal sealed class NoCounts(Layout layout)
{
    private const int MostWatched = 1000;
    private const int LeastWithDecimals = 4;

    // Rates that are rounded to one decimal are whole one time in ten.
    private const double ShareWithDecimals = 0.7;

    private readonly Dictionary<string, (int Seen, int WithDecimals, string Example)> watched = [];
    private readonly bool isWatching = layout.Options.Scale is null && !layout.IsTidy;
    private int negatives;
    private int seen;

    /// <param name="one">Was read without a scale.</param>
    public void Watch(CountCell one)
    {
        if (isWatching && seen < MostWatched && one is { Value: > 0 and var value, Indicator: not Indicators.Population })
        {
            var (all, withDecimals, example) = watched.GetValueOrDefault(one.Indicator);
            watched[one.Indicator] = double.IsInteger(value)
                ? (all + 1, withDecimals, example)
                : (all + 1, withDecimals + 1, example ?? one.Row.Text(one.Column));
            if (++seen == MostWatched)
            {
                CheckDecimals();
            }
        }
    }

    /// <exception cref="InputException">Nearly all that was watched of an indicator has decimals.</exception>
    public void CheckDecimals()
    {
        foreach (var (indicator, (all, withDecimals, example)) in watched)
        {
            if (withDecimals >= LeastWithDecimals && withDecimals >= ShareWithDecimals * all && SeriesLabel.IsCount(indicator))
            {
                throw new InputException(
                    $"{layout.Table.Sheet.Place()}: nearly all the values have decimals, as {UserText.Quote(example)} does, so they look "
                    + "like rates. Send the numbers of cases, and the rates follow. If these are estimated numbers, say so with --scale 1");
            }
        }
    }

    /// <summary>Leaving out the negative values of a balance would keep only its gains, so they are never skipped.</summary>
    /// <exception cref="InputException">The series is a balance by its name, or has several negative values.</exception>
    public void CheckSign(CountCell one)
    {
        // Some offices write -1, -9 or -999 for a value that is missing.
        if (one.Value < 0
            && (SeriesLabel.IsBalance(one.Indicator) || (one.Value is not (-1 or -9 or -99 or -999 or -9999) && ++negatives > 1)))
        {
            throw new InputException(
                $"{layout.Table.Sheet.Place(one.Row.Line, one.Column)}: {UserText.Quote(one.Row.Text(one.Column))} is below zero, "
                + "so this is a balance and no count. Net migration follows from population, births and deaths: send those");
        }
    }
}
