using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;

namespace Forecaster.Core.Flags;

/// <summary>
/// Advances a series' state through its new counts, and flags those that are far from their forecasts. Forecasts are costly, so it makes
/// one only at checkpoints: the latest year of each submission, and a few counts that are far from the one before. A backfill then costs
/// little more than its filtering.
/// </summary>
/// <param name="used">
/// The counts that the model is given, in the order of their cells. Held counts are not among them, but are flagged too.
/// </param>
/// <param name="flags">Receives the flags. Null to work out only <see cref="FlaggedYear"/>.</param>
internal sealed class OutlierDetector(Model model, RegionCounts counts, Count[] used, List<Flag>? flags)
{
    // The most earlier years of a backfill that are checked, and the most groups of one year that are flagged singly. A judgement.
    private const int MaxOldYears = 3;

    // A last count within this share of the one before it is not worth a forecast. It is a judgement.
    private const double SteadyChange = 0.05;

    /// <summary>Whether the state is being worked out from the first count on, so that earlier years can be looked at again.</summary>
    private bool isReplay;

    /// <summary>The count before those that are loaded, if it is known.</summary>
    public Count? Before { get; init; }

    /// <summary>
    /// The value of the last used count, if that is the year's only count, is for the whole region and has no standard error.
    /// </summary>
    public double? LastPlainValue => LastYearBefore(used.Length) is [{ IsGroup: false, StandardError: 0 } only] ? only.Value : null;

    public double? LastTotal => new YearCounts(LastYearBefore(used.Length)).Total(model.Indicator)?.Value;

    /// <summary>
    /// The state's year, if its count is new, far from its forecast and not confirmed. It does not depend on how the counts were divided
    /// among submissions.
    /// </summary>
    public int? FlaggedYear { get; private set; }

    /// <summary>Gives the same state as <see cref="Model.Advance(ModelState?, ReadOnlySpan{Count})"/>.</summary>
    public ModelState? Advance(ModelState? state)
    {
        isReplay = state is null;
        var (checkpoints, last) = (flags is null ? null : Checkpoints(), TotalIfChanged(used.Length));
        foreach (var year in checkpoints is null && last is null ? [] : YearsOf(checkpoints ?? [], last))
        {
            state = model.Advance(state, UsedBefore(year));
            if (model.TryForecast(state, model.Indicator, year) is not { } forecast)
            {
                continue;
            }

            checkpoints?.FindAll(checkpoint => checkpoint.Year == year).ForEach(checkpoint => Check(checkpoint, forecast, flags!));
            FlaggedYear = last?.Year == year && StaysFlagged(last.Value, forecast.Points[^1]) ? year : FlaggedYear;
        }

        return model.Advance(state, used);
    }

    private static IEnumerable<int> YearsOf(List<Checkpoint> checkpoints, Count? last) =>
        checkpoints.Select(checkpoint => checkpoint.Year).Union(last is null ? [] : [last.Value.Year]).Order();

    // The counts are in the order of their years.
    private ReadOnlySpan<Count> UsedBefore(int year) => used.AsSpan(0, Array.FindLastIndex(used, count => count.Year < year) + 1);

    private static bool IsFlagged(Count count, ForecastPoint expected) =>
        count.Status != MeasurementStatus.Break && Flag.IsFar(count, expected);

    private bool StaysFlagged(Count total, ForecastPoint expected) =>
        IsFlagged(total, expected) && !counts.IsConfirmed(model.Indicator, total.Year) && !ReturnsToNormal(total);

    /// <summary>
    /// Whether a total follows a flagged one, and fits the forecast from before that. It is then the earlier that is odd.
    /// </summary>
    private bool ReturnsToNormal(Count total)
    {
        if (!isReplay || TotalIfChanged(used.Count(count => count.Year < total.Year)) is not { } previous)
        {
            return false;
        }

        var before = model.TryAdvance(null, used.Where(count => count.Year < previous.Year));
        return model.TryForecast(before, model.Indicator, total.Year) is { } usual
            && !IsFlagged(total, usual.Points[^1])
            && StaysFlagged(previous, usual.Points[previous.Year - usual.FirstYear]);
    }

    /// <summary>
    /// The total of the last year before index <paramref name="end"/> of the used counts, unless it is near the one before.
    /// </summary>
    private Count? TotalIfChanged(int end)
    {
        var year = LastYearBefore(end);
        var earlier = year is [var first, ..] ? LastYearBefore(Array.LastIndexOf(used, first)) : [];
        var (last, previous) = (new YearCounts(year).Total(model.Indicator), new YearCounts(earlier).Total(model.Indicator));
        previous = earlier is [] ? Before : previous;
        return Math.Abs((last?.Value - previous?.Value) ?? double.PositiveInfinity) <= SteadyChange * previous?.Value ? null : last;
    }

    /// <summary>The series' counts for the last year that it has before index <paramref name="end"/> of the used counts.</summary>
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

    /// <summary>The years at which new counts are checked against a forecast, earliest first.</summary>
    private List<Checkpoint> Checkpoints()
    {
        var (checkpoints, submissions) = (new List<Checkpoint>(), new HashSet<Guid>());
        var (oldYears, laterYearKnownAt) = (0, DateTime.MaxValue);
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
                laterYearKnownAt = since < laterYearKnownAt ? since : laterYearKnownAt;
                if (oldYears < MaxOldYears && counts.IsNew(later) && IsJump(one.Count, later.Count) && IsUnchecked(later.Count.Year))
                {
                    oldYears++;
                    checkpoints.Add(new Checkpoint(later.Count.Year, later.Report.SubmissionKey, IsNews: false));
                }
            }

            if (counts.IsNew(one) && submissions.Add(one.Report.SubmissionKey) && IsUnchecked(one.Count.Year))
            {
                // The flag is published if the count is a revision, or if no later year was known when it was reported.
                checkpoints.Add(new Checkpoint(
                    one.Count.Year, one.Report.SubmissionKey, one.Unsaved == Unsaved.Update || one.Report.At < laterYearKnownAt));
            }

            next = one;
        }

        checkpoints.Reverse();
        return checkpoints;

        bool IsUnchecked(int year) => checkpoints.Count == 0 || checkpoints[^1].Year != year;

        static bool IsJump(Count earlier, Count later) =>
            (earlier.Sex, earlier.Age) == (later.Sex, later.Age) && Flag.AreFarApart(later, earlier.Value);
    }

    private void Check(Checkpoint checkpoint, IndicatorForecast forecast, List<Flag> flags)
    {
        var year = new YearCounts([.. counts.ToArray().Where(count => count.Year == checkpoint.Year && !count.IsWithdrawn)]);
        var (found, groups) = (flags.Count, forecast.Groups);

        // Groups are checked first, because naming one wrong group helps the sender more than naming the total that it spoils.
        foreach (var count in groups is null ? [] : year.Of(model.Indicator))
        {
            var group = groups!.FirstOrDefault(one => one.Sex == count.Sex && one.Age == count.Age?.ToString());
            if (group is not null && Flag.AreFarApart(count, group.Points[^1].Value) && IsFlagged(count, group.Points[^1]))
            {
                flags.Add(new Flag(count, group.Points[^1], checkpoint.SubmissionKey, checkpoint.IsNews));
            }
        }

        // The total is checked if no group was flagged, or if so many were that one flag on the total should replace them.
        if (flags.Count - found is 0 or > MaxOldYears
            && year.Total(model.Indicator) is { } total
            && IsFlagged(total, forecast.Points[^1]))
        {
            flags.RemoveRange(found, flags.Count - found);
            if (!ReturnsToNormal(total))
            {
                flags.Add(new Flag(
                    total with { Sex = null, Age = null }, forecast.Points[^1], checkpoint.SubmissionKey, checkpoint.IsNews));
            }
        }
    }

    private readonly record struct Checkpoint(int Year, Guid SubmissionKey, bool IsNews);
}
