using System.Globalization;
using Forecaster.Service.Forecasting;

namespace Forecaster.Service.Tests.Forecasting;

public class ScheduleTests
{
    [Theory]
    [InlineData("30 2 * * *", "2026-03-27")]
    [InlineData("0 30 2 * * ?", "2026-03-27")]
    [InlineData("30 2 * * *", "2026-10-23")]
    [InlineData("0 30 2 * * ?", "2026-10-23")]
    public void HalfPastTwoInBerlin_WhenTheClocksChange_OneRunEachNight(string cron, string firstDay)
    {
        var schedule = new Schedule(cron, "Europe/Berlin");
        var start = Time($"{firstDay}T00:00:00Z");
        var firings = new List<DateTimeOffset>();
        for (var next = schedule.NextAfter(start); next < start.AddDays(5); next = schedule.NextAfter(next.Value))
        {
            firings.Add(next.Value);
        }

        // However late a worker wakes, it finds one of the same five runs due.
        var due = Enumerable.Range(12, 450).Select(quarter => schedule.LatestBy(start.AddMinutes(15 * quarter))!.Value).Distinct();

        Assert.Equal(Enumerable.Range(0, 5).Select(day => start.AddDays(day).Date), firings.Select(firing => firing.UtcDateTime.Date));
        Assert.Equal(firings, due);
    }

    [Fact]
    public void FiveFields_CountWeekdaysAsUnixDoes() =>
        Assert.Equal(DayOfWeek.Monday, new Schedule("0 6 * * 1", "UTC").NextAfter(Time("2026-01-01T00:00:00Z"))?.DayOfWeek);

    [Theory]
    [InlineData("2026-05-05T01:59:59.9Z", "2026-05-04T02:00:00Z")]
    [InlineData("2026-05-05T02:00:00Z", "2026-05-05T02:00:00Z")]
    [InlineData("2026-05-05T23:00:00Z", "2026-05-05T02:00:00Z")]
    public void LatestBy_IsTheLastFiringUpToThen(string time, string expected) =>
        Assert.Equal(Time(expected), new Schedule("0 2 * * *", "UTC").LatestBy(Time(time)));

    private static DateTimeOffset Time(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(3, 0, 2)]
    [InlineData(3, 1, 0)]
    public void Run_IsOverdue_FromTheFirstFiringThatHadNone_UnlessOneIsUnderWay(int daysSinceLast, int unfinished, int daysOverdue)
    {
        var now = new DateTimeOffset(2026, 6, 10, 2, 0, 0, TimeSpan.Zero);
        var status = new Storage.StoreStatus { LastRunStartedAt = now.UtcDateTime.AddDays(-daysSinceLast), UnfinishedRuns = unfinished };

        var overdue = Scheduling.OverdueRuns.Of(new Schedule("0 2 * * *", "UTC"), status, since: now.AddYears(-1), now);

        Assert.Equal(TimeSpan.FromDays(daysOverdue), overdue);
    }
}
