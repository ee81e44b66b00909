using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;

namespace Forecaster.Core.Flags;

/// <summary>
/// Sets a series' new counts against their forecasts, on the way to its new state. It stops only at the latest year of each
/// submission and at a few counts far from the one before, so that a backfill costs little more than its corrections.
/// </summary>
internal sealed class CountReview(Model model, RegionCounts counts, List<Flag> flags)
{
    private const int MostOldYears = 3;

    /// <summary>The forecast from before the last flag, by which a return to normal is known.</summary>
    private ModelState? beforeFlag;

    /// <summary>Gives the same state as <see cref="Model.Advance"/>.</summary>
    public ModelState? Advance(ModelState? state)
    {
        foreach (var stop in Stops())
        {
            state = model.Advance(state, counts.Counts.Where(count => count.Year < stop.Year));
            if (model.TryForecast(state, model.Indicator, stop.Year) is { } forecast)
            {
                Check(stop, state, forecast);
            }
        }

        return model.Advance(state, counts.Counts);
    }

    /// <summary>Earliest first.</summary>
    private List<Stop> Stops()
    {
        var (stops, submissions) = (new List<Stop>(), new HashSet<Guid>());
        var (oldYears, laterSince) = (0, DateTime.MaxValue);
        CountReport? next = null;
        for (var i = counts.Current.Count - 1; i >= 0; i--)
        {
            var one = counts.Current[i];
            if (one.Count.Indicator != model.Indicator || one.Count.IsWithdrawn)
            {
                continue;
            }

            if (next is { } later && later.Count.Year != one.Count.Year)
            {
                var since = counts.IsNew(later) ? later.Report.At : DateTime.MinValue;
                laterSince = since < laterSince ? since : laterSince;
                if (oldYears < MostOldYears && counts.IsNew(later) && IsLeap(one.Count, later.Count) && IsFree(later.Count.Year))
                {
                    oldYears++;
                    stops.Add(new Stop(later.Count.Year, later.Report.SubmissionKey, IsNews: false));
                }
            }

            if (counts.IsNew(one) && submissions.Add(one.Report.SubmissionKey) && IsFree(one.Count.Year))
            {
                // It is news if it is a revision, or if no later year was known when it was reported.
                stops.Add(new Stop(one.Count.Year, one.Report.SubmissionKey, one.Unsaved == Unsaved.Update || one.Report.At < laterSince));
            }

            next = one;
        }

        stops.Reverse();
        return stops;

        bool IsFree(int year) => stops.Count == 0 || stops[^1].Year != year;

        static bool IsLeap(Count earlier, Count later) =>
            (earlier.Sex, earlier.Age) == (later.Sex, later.Age) && Flag.AreFarApart(later, earlier.Value);
    }

    private void Check(Stop stop, ModelState? state, IndicatorForecast forecast)
    {
        var year = new YearCounts([.. counts.Counts.Where(count => count.Year == stop.Year && !count.IsWithdrawn)]);
        var found = flags.Count;

        // One wrong group says more than the wrong total that it makes.
        foreach (var count in forecast.Groups is null ? [] : year.Of(model.Indicator))
        {
            var group = forecast.Groups!.FirstOrDefault(one => one.Sex == count.Sex && one.Age == count.Age?.ToString());
            if (group is not null && Flag.AreFarApart(count, group.Points[^1].Value) && IsFlagged(count, group.Points[^1]))
            {
                flags.Add(new Flag(count, group.Points[^1], stop.SubmissionKey, stop.IsNews));
            }
        }

        // Where many groups are wrong, the total speaks for them.
        if (flags.Count - found is 0 or > MostOldYears
            && year.Total(model.Indicator) is { } total
            && IsFlagged(total, forecast.Points[^1]))
        {
            flags.RemoveRange(found, flags.Count - found);
            if (model.TryForecast(beforeFlag, model.Indicator, stop.Year) is not { } usual || IsFlagged(total, usual.Points[^1]))
            {
                flags.Add(new Flag(total with { Sex = null, Age = null }, forecast.Points[^1], stop.SubmissionKey, stop.IsNews));
                beforeFlag = state;
            }
        }

        static bool IsFlagged(Count count, ForecastPoint expected) =>
            count.Status != MeasurementStatus.Break && Flag.IsFar(count, expected);
    }

    private readonly record struct Stop(int Year, Guid SubmissionKey, bool IsNews);
}
