using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Storage.Flags;

internal record FlagRow
{
    public required string RegionKey { get; init; }
    public required string Indicator { get; init; }
    public int Year { get; init; }
    public required string Sex { get; init; }
    public required string Age { get; init; }
    public double Value { get; init; }
    public long Expected { get; init; }
    public long Lower95 { get; init; }
    public long Upper95 { get; init; }
    public string? Hint { get; init; }
    public bool Held { get; init; }
    public required string EventId { get; init; }
    public required string SubmissionId { get; init; }
    public string? Source { get; init; }
    public DateTime FlaggedAt { get; init; }

    /// <summary>The version of the region that took the count.</summary>
    public int RegionVersion { get; init; }

    public static FlagRow From(RegionRecord region, MeasurementFlagged flag) => new()
    {
        RegionKey = region.Key,
        Indicator = flag.Indicator,
        Year = flag.Year,
        Sex = flag.Sex?.ToWord() ?? "",
        Age = flag.Age ?? "",
        Value = flag.Value,
        Expected = flag.Expected,
        Lower95 = flag.Lower95,
        Upper95 = flag.Upper95,
        Hint = flag.Hint,
        Held = flag.Held,
        EventId = flag.EventId.ToString(),
        SubmissionId = flag.SubmissionId,
        Source = flag.Source,
        FlaggedAt = flag.FlaggedAt.UtcDateTime,
        RegionVersion = region.Version + 1,
    };
}
