using Forecaster.Core;
using Quartz;

namespace Forecaster.Service.Forecasting;

/// <summary>When runs are due.</summary>
internal sealed class Schedule
{
    private readonly string text;

    /// <exception cref="InputException">The expression or the time zone is not one.</exception>
    public Schedule(string cron, string timeZone)
    {
        text = cron;
        if (!TimeZoneInfo.TryFindSystemTimeZoneById(timeZone, out var zone))
        {
            throw new InputException(
                $"Forecaster:Schedule:TimeZone {UserText.Quote(timeZone)} is not a time zone such as UTC or Asia/Jakarta");
        }

        try
        {
            var isUnix = cron.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Length == 5;
            Cron = CronExpression.Parse(cron, isUnix ? CronFormat.Unix : CronFormat.Quartz).WithTimeZone(zone);
        }
        catch (FormatException exception)
        {
            throw new InputException(
                $"Forecaster:Schedule:Cron {UserText.Quote(cron)} must have Unix's five fields or Quartz's six: {exception.Message}",
                exception);
        }
    }

    public CronExpression Cron { get; }

    public DateTimeOffset? NextAfter(DateTimeOffset time) => FiringsAfter(time).FirstOrDefault();

    /// <exception cref="InputException">No run would ever be due, as with the 30th of February.</exception>
    public void CheckFiresAfter(DateTimeOffset time)
    {
        if (NextAfter(time) is null)
        {
            throw new InputException($"Forecaster:Schedule:Cron {UserText.Quote(text)} never fires, so nothing would be published");
        }
    }

    /// <summary>The latest firing up to a time. Workers that wake late, or at different moments, still agree on it.</summary>
    public DateTimeOffset? LatestBy(DateTimeOffset time)
    {
        // Worked forwards from further and further back, so that a change of the clocks counts just as it does for the trigger.
        for (var back = TimeSpan.FromSeconds(1); back < TimeSpan.FromDays(4000); back *= 2)
        {
            if (FiringsAfter(time - back).TakeWhile(firing => firing <= time).LastOrDefault() is { } latest)
            {
                return latest;
            }
        }

        return null;
    }

    private IEnumerable<DateTimeOffset?> FiringsAfter(DateTimeOffset time)
    {
        // Asked from within the hour that the clocks repeat, Quartz would give a daily time again. So it is asked from before that hour.
        var start = time;
        while (Cron.TimeZone.IsAmbiguousTime(start))
        {
            start = start.AddMinutes(-30);
        }

        for (var next = Cron.GetNextValidTimeAfter(start); next is { } firing; next = Cron.GetNextValidTimeAfter(firing))
        {
            if (firing > time)
            {
                yield return firing;
            }
        }
    }
}
