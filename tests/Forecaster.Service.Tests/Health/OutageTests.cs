using Forecaster.Service.Health;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;

namespace Forecaster.Service.Tests.Health;

public class OutageTests
{
    [Fact]
    public void TwelveMinutesOfFailures_LogAStartTwoRemindersAndAnEnd()
    {
        var (clock, log) = (new FakeTimeProvider(), new Lines());
        var outage = new Outage("it", clock, log);

        for (var second = 0; second < 12 * 60; second++, clock.Advance(TimeSpan.FromSeconds(1)))
        {
            outage.Note("down", $"try {second}");
        }

        outage.End();
        outage.End();

        Assert.Equal(
            [
                "Waiting for it: down (try 0)",
                "Still waiting for it after 5 minutes: down (try 300)",
                "Still waiting for it after 10 minutes: down (try 600)",
                "After 720 s, it is back",
            ],
            log);
    }

    private sealed class Lines : List<string>, ILogger
    {
        public IDisposable? BeginScope<T>(T state)
            where T : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<T>(LogLevel logLevel, EventId eventId, T state, Exception? exception, Func<T, Exception?, string> formatter) =>
            Add(formatter(state, exception));
    }
}
