namespace Forecaster.Core;

/// <summary>Times are kept in UTC and in whole microseconds, which every database gives back unchanged.</summary>
internal static class Instant
{
    /// <summary>Workers' clocks differ by less than this. A stored time that lies further ahead is from a clock that was wrong.</summary>
    public static readonly TimeSpan Skew = TimeSpan.FromMinutes(1);

    public static DateTime From(DateTimeOffset time) =>
        new(time.UtcTicks - (time.UtcTicks % TimeSpan.TicksPerMicrosecond), DateTimeKind.Utc);

    /// <summary>A kept time, whose kind a database may have forgotten.</summary>
    public static DateTimeOffset ToOffset(DateTime utc) => new(utc.Ticks, TimeSpan.Zero);
}
