using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Tables.Roles;

namespace Forecaster.Files.Tables.Measurements;

/// <summary>Watches the first populations for decimals. Some publishers give thousands, and say so only on their web page.</summary>
internal sealed class WholePeople(Layout layout, Tally tally)
{
    private const int MaxWatched = 1000;
    private const int MinBroken = 20;

    private int seen = layout.Options.Scale is null && !layout.IsTidy ? 0 : MaxWatched;
    private int broken;

    /// <param name="one">Was read without a scale.</param>
    /// <exception cref="InputException">Most have decimals, and they are too many to be slips.</exception>
    public void Check(CountCell one)
    {
        if (seen == MaxWatched || one is not { Value: { } count, Indicator: Indicators.Population })
        {
            return;
        }

        seen++;
        if (double.IsInteger(count))
        {
            return;
        }

        var (place, cell) = (layout.Table.Sheet.Place(one.Row.Line, one.Column), UserText.Quote(one.Row.Text(one.Column)));
        if (++broken >= MinBroken && 2 * broken > seen)
        {
            throw Question.Ask(
                place,
                $"most of the populations have decimals, as {cell} does, but no scale is named",
                Suggestion.Numbers("--scale", "1000"),
                Suggestion.Numbers("--scale", "1000000"),
                Suggestion.Numbers("--scale", "1"));
        }

        tally.Doubt("decimals", $"{place}: the population {cell} was read with decimals; --scale or --decimal reads it otherwise");
    }
}
