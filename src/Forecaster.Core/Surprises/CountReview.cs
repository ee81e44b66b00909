using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.History;
using Forecaster.Core.Ledger;
using Forecaster.Core.Models;

namespace Forecaster.Core.Surprises;

/// <summary>
/// Sets a series' new counts against their forecasts, on the way to its new state. It stops only at the latest year of each
/// submission and at a few counts far from the one before, so that a backfill costs little more than its corrections.
/// </summary>
internal sealed class CountReview(Model model, CountBook book, List<Surprise> surprises)
{
    private const int MostOldYears = 3;

    /// <summary>The forecast from before the last surprise, by which a return to normal is known.</summary>
    private ModelState? beforeSurprise;

    /// <summary>Gives the same state as <see cref="Model.Advance"/>.</summary>
    public ModelState? Advance(ModelState? state)
    {
        foreach (var stop in Stops())
        {
            state = model.Advance(state, book.Counts.Where(count => count.Year < stop.Year));
            if (model.TryForecast(state, model.Indicator, stop.Year) is { } outlook)
            {
                Check(stop, state, outlook);
            }
        }

        return model.Advance(state, book.Counts);
    }

    /// <summary>Earliest first.</summary>
    private List<Stop> Stops()
    {
        var (stops, submissions) = (new List<Stop>(), new HashSet<Guid>());
        var (oldYears, laterSince) = (0, DateTime.MaxValue);
        RecordedCount? next = null;
        for (var i = book.Current.Count - 1; i >= 0; i--)
        {
            var one = book.Current[i];
            if (one.Count.Indicator != model.Indicator || one.Count.IsWithdrawn)
            {
                continue;
            }

            if (next is { } later && later.Count.Year != one.Count.Year)
            {
                var since = book.IsNew(later) ? later.Report.At : DateTime.MinValue;
                laterSince = since < laterSince ? since : laterSince;
                if (oldYears < MostOldYears && book.IsNew(later) && IsLeap(one.Count, later.Count) && IsFree(later.Count.Year))
                {
                    oldYears++;
                    stops.Add(new Stop(later.Count.Year, later.Report.SubmissionKey, IsNews: false));
                }
            }

            if (book.IsNew(one) && submissions.Add(one.Report.SubmissionKey) && IsFree(one.Count.Year))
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
            (earlier.Sex, earlier.Age) == (later.Sex, later.Age) && Surprise.AreFarApart(later, earlier.Value);
    }

    private void Check(Stop stop, ModelState? state, Outlook outlook)
    {
        var year = new YearCounts([.. book.Counts.Where(count => count.Year == stop.Year && !count.IsWithdrawn)]);
        var found = surprises.Count;

        // One wrong group says more than the wrong total that it makes.
        foreach (var count in outlook.Groups is null ? [] : year.Of(model.Indicator))
        {
            var group = outlook.Groups!.FirstOrDefault(one => one.Sex == count.Sex && one.Age == count.Age?.ToString());
            if (group is not null && Surprise.AreFarApart(count, group.Points[^1].Value) && IsSurprise(count, group.Points[^1]))
            {
                surprises.Add(new Surprise(count, group.Points[^1], stop.SubmissionKey, stop.IsNews));
            }
        }

        // Where many groups are wrong, the total speaks for them.
        if (surprises.Count - found is 0 or > MostOldYears
            && year.Total(model.Indicator) is { } total
            && IsSurprise(total, outlook.Points[^1]))
        {
            surprises.RemoveRange(found, surprises.Count - found);
            if (model.TryForecast(beforeSurprise, model.Indicator, stop.Year) is not { } usual || IsSurprise(total, usual.Points[^1]))
            {
                surprises.Add(new Surprise(total with { Sex = null, Age = null }, outlook.Points[^1], stop.SubmissionKey, stop.IsNews));
                beforeSurprise = state;
            }
        }

        static bool IsSurprise(Count count, ForecastPoint expected) =>
            count.Status != MeasurementStatus.Break && Surprise.IsFar(count, expected);
    }

    private readonly record struct Stop(int Year, Guid SubmissionKey, bool IsNews);
}
