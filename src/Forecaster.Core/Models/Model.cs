using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Models;

/// <summary>
/// A model with its parameters, set up for one indicator. It holds no state, so one instance serves many series and threads.
/// Its steps are pure functions: that is why a year taken in from the stored state and a replay give the same bits.
/// </summary>
internal abstract class Model(string indicator)
{
    /// <summary>The indicator whose series this forecasts.</summary>
    public string Indicator { get; } = indicator;

    /// <summary>Whether the region's counts of an indicator bear on the state.</summary>
    public virtual bool Reads(string indicator) => indicator == Indicator;

    /// <summary>
    /// Takes in the years after the state's, up to the series' own last count. Other indicators' later years wait for
    /// the series to catch up, so the state's year is always the forecast's origin.
    /// </summary>
    /// <param name="state">Null to start from nothing.</param>
    /// <param name="counts">The region's counts of any indicators, in any order.</param>
    /// <returns>Null where the series has no count.</returns>
    /// <exception cref="InputException">The counts do not suit the model.</exception>
    [OverloadResolutionPriority(1)]
    public ModelState? Advance(ModelState? state, ReadOnlySpan<Count> counts)
    {
        var fresh = AreAllFresh(counts, after: state?.Year ?? 0) ? counts : Gather(counts, after: state?.Year ?? 0);
        var origin = 0;
        for (var i = fresh.Length - 1; i >= 0 && origin == 0; i--)
        {
            origin = fresh[i].Indicator == Indicator ? fresh[i].Year : 0;
        }

        while (fresh is [.., var last] && last.Year > origin)
        {
            fresh = fresh[..^1];
        }

        return fresh.IsEmpty ? state : CorrectAll(state, new Years(fresh));
    }

    /// <inheritdoc cref="Advance(ModelState?, ReadOnlySpan{Count})"/>
    public ModelState? Advance(ModelState? state, IEnumerable<Count> counts) => Advance(state, counts.ToArray().AsSpan());

    /// <summary>The years after the state's: first for <see cref="Indicator"/>, then for whatever else the model infers.</summary>
    /// <exception cref="InputException">The region lacks an input. The message says which.</exception>
    public abstract IReadOnlyList<IndicatorForecast> Forecast(ModelState state, int horizon);

    /// <summary>The state's covariance in full, for a model that stores it in another form.</summary>
    public virtual IEnumerable<double> Covariances(ModelState state) => state.Covariance;

    /// <summary>Predicts from the state's year to that of the counts, however far that is, and corrects with them.</summary>
    /// <param name="state">Null for the first year, which may have only other indicators' counts.</param>
    protected abstract ModelState Correct(ModelState? state, YearCounts counts);

    /// <summary>Corrects year by year. A model may override this to work in place, if it gives the same bits.</summary>
    protected virtual ModelState? CorrectAll(ModelState? state, Years years)
    {
        foreach (var year in years)
        {
            state = Correct(state, year);
        }

        return state;
    }

    /// <summary>For a series whose counts are all by sex or age, and never add up to the whole region.</summary>
    protected InputException NoTotal() =>
        new($"{Indicator} has no total in any year: send one, or groups that cover both sexes and every age from 0 to an open last group");

    /// <summary>Whether there is nothing to gather, as with a single series that is replayed.</summary>
    private bool AreAllFresh(ReadOnlySpan<Count> counts, int after)
    {
        foreach (ref readonly var count in counts)
        {
            if (count.Year <= after || count.IsWithdrawn || count.Indicator != Indicator)
            {
                return false;
            }

            after = count.Year;
        }

        return true;
    }

    /// <summary>The counts that bear on the state after a year, in the order of their cells.</summary>
    private ReadOnlySpan<Count> Gather(ReadOnlySpan<Count> counts, int after)
    {
        var (fresh, isSorted) = (new List<Count>(), true);
        foreach (ref readonly var count in counts)
        {
            if (count.Year > after && !count.IsWithdrawn && Reads(count.Indicator))
            {
                isSorted = isSorted && (fresh.Count == 0 || Count.CompareCells(fresh[^1], count) < 0);
                fresh.Add(count);
            }
        }

        if (!isSorted)
        {
            fresh.Sort(Count.CompareCells);
        }

        return CollectionsMarshal.AsSpan(fresh);
    }
}
