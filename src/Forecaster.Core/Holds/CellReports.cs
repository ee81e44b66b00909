using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Holds;

/// <summary>All that was reported for one cell, in terms that do not depend on the order of arrival.</summary>
/// <param name="Sent">The count that stands.</param>
/// <param name="Count">The value under review: the one that stands, or an earlier one in its place.</param>
internal sealed record CellReports(Count Sent, Count Count)
{
    /// <summary>The values that were reported since any withdrawal, the latest first.</summary>
    public IReadOnlyList<Count> Values { get; init; } = [];

    /// <summary>What a revision is judged against: the latest confirmed value, or else the first one.</summary>
    public Count Baseline { get; init; } = Count;

    /// <summary>When the baseline was first reported.</summary>
    public DateTime BaselineAt { get; init; }

    public bool IsConfirmed { get; init; }

    /// <summary>Whether revisions have taken it a wide leap from its baseline.</summary>
    public bool HasMoved => JumpThresholds.IsLarge(Baseline, Count);

    /// <returns>Null where there is no value to use: it was withdrawn, or all its reports are disputed.</returns>
    public static CellReports? Of(CountReport standing, IReadOnlyList<CountReport> rivals)
    {
        var trusted = rivals.Prepend(standing).Where(one => one.Report.Trust != Trust.Disputed).ToList();
        if (trusted is [] || (trusted[0] == standing ? standing : Ranking.Best(trusted)).Count is not { IsWithdrawn: false } count)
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
        return new CellReports(standing.Count, count)
        {
            Values = values.ConvertAll(value => value.Count),
            Baseline = baseline.Count,
            BaselineAt = baseline.FirstAt,
            IsConfirmed = baseline.IsConfirmed && !JumpThresholds.IsLarge(baseline.Count, count),
        };
    }

    /// <summary>The cell with its latest earlier value that agrees with a usual count, or null if none does.</summary>
    public CellReports? Before(Count usual) =>
        Values.Where(value => !JumpThresholds.IsLarge(usual, value) && JumpThresholds.IsNearer(value, usual, Count)
                && JumpThresholds.IsModerate(value, Count))
            .Select(value => this with { Count = value })
            .FirstOrDefault();
}
