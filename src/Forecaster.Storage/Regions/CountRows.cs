using Forecaster.Core.Counts;
using Forecaster.Core.Holds;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Regions;

/// <summary>The columns of a count, which several tables have.</summary>
internal abstract record CellRow
{
    public string RegionKey { get; init; } = "";
    public int Year { get; init; }
    [Repeats] public string Indicator { get; init; } = "";
    [Repeats] public string Sex { get; init; } = "";
    [Repeats] public string Age { get; init; } = "";
    public double? Value { get; init; }
    public double? StandardError { get; init; }
    [Repeats] public string Status { get; init; } = "";

    protected CellRow()
    {
    }

    protected CellRow(string regionKey, Count count)
    {
        (RegionKey, Year, Indicator, Status) = (regionKey, count.Year, count.Indicator, count.Status.ToWord());
        (Sex, Age) = (count.Sex?.ToWord() ?? "", count.Age?.ToString() ?? "");
        (Value, StandardError) = (count.IsWithdrawn ? null : count.Value, count.StandardError > 0 ? count.StandardError : null);
    }

    public Count ToCount() => new(Indicator, Year, Value ?? 0)
    {
        Sex = Sex == "" ? null : EnumNames.ToSex(Sex),
        Age = AgeGroup.TryParse(Age, out var age) ? age : null,
        StandardError = StandardError ?? 0,
        Status = EnumNames.ToStatus(Status),
    };
}

internal record CountRow : CellRow
{
    public const string Columns = """
        region_key, year, indicator, sex, age, value, standard_error, status, reported_at, submission_key, since_version,
        first_reported_at, dated, trust
        """;

    public CountRow()
    {
    }

    private CountRow(string regionKey, Count count)
        : base(regionKey, count)
    {
    }

    [Repeats] public DateTime ReportedAt { get; init; }
    [Repeats] public string SubmissionKey { get; init; } = "";
    [Repeats] public int SinceVersion { get; init; }

    /// <summary>Null until a repeat moves <see cref="ReportedAt"/> on.</summary>
    [Repeats] public DateTime? FirstReportedAt { get; init; }
    [Repeats] public bool Dated { get; init; }
    [Repeats] public int Trust { get; init; }

    public static CountRow From(string regionKey, CountReport reported) => new(regionKey, reported.Count)
    {
        ReportedAt = reported.Report.At,
        SubmissionKey = reported.Report.SubmissionKey.ToString(),
        SinceVersion = reported.Since,
        FirstReportedAt = reported.Report.FirstAt == reported.Report.At ? null : reported.Report.FirstAt,
        Dated = reported.Report.IsDated,
        Trust = (int)reported.Report.Trust,
    };

    public CountReport ToReported() => new(
        ToCount(),
        new Report(Guid.Parse(SubmissionKey), ReportedAt)
        {
            FirstAt = FirstReportedAt ?? ReportedAt,
            IsDated = Dated,
            Trust = (Trust)Trust,
        },
        SinceVersion);
}

internal record HoldRow : CellRow
{
    public HoldRow()
    {
    }

    /// <param name="version">Of the region, at which the hold begins or ends.</param>
    public HoldRow(string regionKey, Hold hold, int version)
        : base(regionKey, hold.Sent) =>
        (KeptValue, KeptStandardError, KeptStatus, Reason, SinceVersion) =
            (hold.Kept?.Value, hold.Kept?.StandardError, hold.Kept?.Status.ToWord(), hold.Reason, version);

    public double? KeptValue { get; init; }
    public double? KeptStandardError { get; init; }
    public string? KeptStatus { get; init; }
    public string Reason { get; init; } = "";
    public int SinceVersion { get; init; }

    public Hold ToHold() => new(
        ToCount(),
        KeptStatus is null ? null : (this with { Value = KeptValue, StandardError = KeptStandardError, Status = KeptStatus }).ToCount(),
        Reason);
}
