using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Holds;

/// <summary>
/// All that was reported for one cell (an indicator, year, sex and age), in terms that do not depend on the order of arrival.
/// </summary>
/// <param name="Sent">The cell's current count.</param>
/// <param name="Count">The value being checked: the current count, or an earlier value that is used in its place.</param>
internal sealed record CellReports(Count Sent, Count Count)
{
    /// <summary>The values that were reported since any withdrawal, the latest first.</summary>
    public IReadOnlyList<Count> Values { get; init; } = [];

    /// <summary>What a revision is judged against: the latest confirmed value, or else the first one.</summary>
    public Count Baseline { get; init; } = Count;

    /// <summary>When the baseline was first reported.</summary>
    public DateTime BaselineAt { get; init; }

    public bool IsConfirmed { get; init; }

    /// <summary>Whether revisions have moved the value a large jump away from its baseline.</summary>
    public bool IsRevisedFar => JumpThresholds.IsLarge(Baseline, Count);

    /// <summary>Summarises a cell's current report and its rivals, which are the reports that were revised or outranked.</summary>
    /// <returns>Null where there is no value to use: it was withdrawn, or all its reports are disputed.</returns>
    public static CellReports? Of(CountReport current, IReadOnlyList<CountReport> rivals)
    {
        var trusted = rivals.Prepend(current).Where(one => one.Report.Trust != Trust.Disputed).ToList();
        if (trusted is [] || (trusted[0] == current ? current : Ranking.Best(trusted)).Count is not { IsWithdrawn: false } count)
        {
            return null;
        }

        var values = trusted.GroupBy(one => one.Count, one => one.Report)
            .Select(same => (
                Count: same.Key,
                FirstAt: same.Min(report => report.FirstAt),
                At: same.Max(report => report.At),
                IsConfirmed: same.Any(report => report.Trust == Trust.Confirmed)))
            .OrderByDescending(value => (value.Count == count, value.At, value.Count.Status, value.Count.Value))
            .TakeWhile(value => value.Count.Status != MeasurementStatus.Withdrawn)
            .ToList();
        var confirmed = values.FindAll(value => value.IsConfirmed);
        var baseline = confirmed is [var latest, ..] ? latest : values.MinBy(value => value.FirstAt);
        return new CellReports(current.Count, count)
        {
            Values = values.ConvertAll(value => value.Count),
            Baseline = baseline.Count,
            BaselineAt = baseline.FirstAt,
            IsConfirmed = baseline.IsConfirmed && !JumpThresholds.IsLarge(baseline.Count, count),
        };
    }

    /// <summary>
    /// Falls back to the latest reported value that agrees with <paramref name="reference"/> and is not close to the value being checked.
    /// Null if there is no such value.
    /// </summary>
    public CellReports? FallBack(Count reference) =>
        Values.Where(value => !JumpThresholds.IsLarge(reference, value) && JumpThresholds.IsNearer(value, reference, Count)
                && JumpThresholds.IsModerate(value, Count))
            .Select(value => this with { Count = value })
            .FirstOrDefault();
}
