using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;

namespace Forecaster.Core.Flags;

/// <summary>
/// Sets a series' new counts against their forecasts, on the way to its new state. It stops only at the latest year of each
/// submission and at a few counts far from the one before, so that a backfill costs little more than its corrections.
/// </summary>
/// <param name="used">The counts that the model is given, in the order of their cells. A held count is flagged too.</param>
/// <param name="flags">Null to look only for <see cref="FlaggedYear"/>.</param>
internal sealed class OutlierDetector(Model model, RegionCounts counts, Count[] used, List<Flag>? flags)
{
    private const int MostOldYears = 3;

    // A count this near the one before it is not worth a forecast.
    private const double Steady = 0.05;

    /// <summary>The forecast from before the last flag, by which a return to normal is known.</summary>
    private ModelState? beforeFlag;

    /// <summary>The count before those that are loaded, if it is known.</summary>
    public Count? Before { get; init; }

    /// <summary>The last count that is used, if it is its year's only one, of the whole region and with no standard error.</summary>
    public double? LastPlainValue => LastYearBefore(used.Length) is [{ IsGroup: false, StandardError: 0 } only] ? only.Value : null;

    public double? LastTotal => new YearCounts(LastYearBefore(used.Length)).Total(model.Indicator)?.Value;

    /// <summary>The state's year, if its count is new, far from its forecast and not confirmed. How the counts came has no say.</summary>
    public int? FlaggedYear { get; private set; }

    /// <summary>Gives the same state as <see cref="Model.Advance(ModelState?, ReadOnlySpan{Count})"/>.</summary>
    public ModelState? Advance(ModelState? state)
    {
        var (stops, last) = (flags is null ? null : Stops(), LastIfMoved());
        foreach (var year in stops is null && last is null ? [] : YearsOf(stops ?? [], last))
        {
            state = model.Advance(state, used.Where(count => count.Year < year));
            if (model.TryForecast(state, model.Indicator, year) is not { } forecast)
            {
                continue;
            }

            stops?.FindAll(stop => stop.Year == year).ForEach(stop => Check(stop, state, forecast, flags!));
            FlaggedYear = last?.Year == year && IsFlagged(last.Value, forecast.Points[^1]) && !IsConfirmed(year) ? year : FlaggedYear;
        }

        return model.Advance(state, used);
    }

    private static IEnumerable<int> YearsOf(List<Stop> stops, Count? last) =>
        stops.Select(stop => stop.Year).Union(last is null ? [] : [last.Value.Year]).Order();

    private static bool IsFlagged(Count count, ForecastPoint expected) =>
        count.Status != MeasurementStatus.Break && Flag.IsFar(count, expected);

    private bool IsConfirmed(int year) =>
        counts.Current.Any(one => one.Count.Year == year && one.Count.Indicator == model.Indicator && counts.IsConfirmed(one));

    /// <summary>The total of the last year that is used, unless it is near that of the year before.</summary>
    private Count? LastIfMoved()
    {
        var year = LastYearBefore(used.Length);
        var earlier = year is [var first, ..] ? LastYearBefore(Array.LastIndexOf(used, first)) : [];
        var (last, previous) = (new YearCounts(year).Total(model.Indicator), new YearCounts(earlier).Total(model.Indicator));
        previous = earlier is [] ? Before : previous;
        return Math.Abs((last?.Value - previous?.Value) ?? double.PositiveInfinity) <= Steady * previous?.Value ? null : last;
    }

    /// <summary>The series' counts of the last year that it has before a place in the used ones.</summary>
    private Count[] LastYearBefore(int end)
    {
        while (end > 0 && (used[end - 1].Indicator != model.Indicator || used[end - 1].IsWithdrawn))
        {
            end--;
        }

        var start = end;
        while (start > 0 && used[start - 1].Year == used[end - 1].Year && used[start - 1].Indicator == model.Indicator)
        {
            start--;
        }

        return end - start > 1 ? Array.FindAll(used[start..end], count => !count.IsWithdrawn) : used[start..end];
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

    private void Check(Stop stop, ModelState? state, IndicatorForecast forecast, List<Flag> flags)
    {
        var year = new YearCounts([.. counts.ToArray().Where(count => count.Year == stop.Year && !count.IsWithdrawn)]);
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
    }

    private readonly record struct Stop(int Year, Guid SubmissionKey, bool IsNews);
}
