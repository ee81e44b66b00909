using Forecaster.Core.Regions;

namespace Forecaster.Core.Submissions;

/// <summary>
/// Lets a correction win over what was stored while a clock was ahead. No report is dated after its arrival, so one that lies in the
/// future must really have come before. Stored times are left alone, since it may be the present clock that is wrong.
/// </summary>
internal static class FutureReports
{
    /// <returns>A time just after all that the entries would replace, or null where none of that lies in the future.</returns>
    public static DateTime? TimeToOutrank(RegionEntries entries, RegionRecord record, DateTime now)
    {
        var subjects = entries.Assumptions?.Select(one => one.Assumed.Subject).ToHashSet();
        var latest = entries.Counts.Select(count => record.Counts.Standing(count)?.Report.At)
            .Concat(entries.Assignments.Select(one => record.Find(one.Indicator)?.AssignedAt))
            .Concat(record.Details.Assumptions.Where(one => subjects?.Contains(one.Subject) == true).Select(one => (DateTime?)one.At))
            .Max();
        return latest > now + Instant.Skew ? latest.Value.AddTicks(TimeSpan.TicksPerMicrosecond) : null;
    }
}
