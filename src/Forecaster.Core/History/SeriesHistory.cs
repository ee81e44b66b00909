using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Pipeline;
using Forecaster.Core.Regions;

namespace Forecaster.Core.History;

/// <summary>All that is on record for a series. Lists are earliest first, and empty where there is nothing yet.</summary>
internal sealed record SeriesHistory
{
    public required string Region { get; init; }

    public string? Name { get; init; }

    public string? Parent { get; init; }

    /// <summary>It rises with each change of the region. A submission may be made to depend on it.</summary>
    public int RegionVersion { get; init; }

    /// <summary>The region's last year, where it has ended.</summary>
    public int? EndedIn { get; init; }

    public IReadOnlyList<string> Successors { get; init; } = [];

    public required string Indicator { get; init; }

    /// <summary>Absent where the region has neither such a series nor such a forecast.</summary>
    public string? Model { get; init; }

    /// <summary>As <c>NAME=VALUE</c>, separated by spaces.</summary>
    public string? Parameters { get; init; }

    /// <summary>The series' own. Absent where it follows the service's.</summary>
    public int? Horizon { get; init; }

    /// <summary>The region's, of any indicator, that are not withdrawn and lie past the series' last count.</summary>
    public IReadOnlyList<Assumption> Assumptions { get; init; } = [];

    /// <summary>The same of every scenario.</summary>
    public IReadOnlyList<Assumption> ScenarioAssumptions { get; init; } = [];

    /// <summary>Why the model cannot take the counts, or cannot forecast from them.</summary>
    public string? Failure { get; init; }

    /// <summary>The count for the whole region in each year that has one, as given or as the sum of its groups.</summary>
    public IReadOnlyList<ReportedCount> Counts { get; init; } = [];

    /// <summary>The counts by sex or age.</summary>
    public IReadOnlyList<ReportedCount> GroupCounts { get; init; } = [];

    public IReadOnlyList<Revision> Revisions { get; init; } = [];

    /// <summary>Those of the counts that are left out of the forecast, and of the estimates and predictions here.</summary>
    public IReadOnlyList<HeldCount> Holds { get; init; } = [];

    /// <summary>Smoothed estimates for every year from the first count to the last, counted or not.</summary>
    public IReadOnlyList<ForecastPoint> Estimates { get; init; } = [];

    /// <inheritdoc cref="FilterTrace.Predictions"/>
    public IReadOnlyList<ForecastPoint> Predictions { get; init; } = [];

    public IReadOnlyList<YearNorm> CovarianceNorms { get; init; } = [];

    public IReadOnlyList<PastForecast> Versions { get; init; } = [];

    public static SeriesHistory Of(RegionRecord region, string indicator, CountRecord record, IReadOnlyList<ForecastVersion> versions)
    {
        var counts = record.UsedAt();
        var (totals, usedTotals) = (Years.Totals(record.At(), indicator), Years.Totals(counts, indicator));
        var series = region.Series.FirstOrDefault(one => one.Indicator == indicator);
        var latest = versions is [.., { Forecast.Points.Count: > 0 } standing] ? standing : null;
        var isInferred = latest is { Forecast.Inferred: true } && series?.State is null;
        Model? model = isInferred ? latest!.SetUpModel() : series?.Model;
        var trace = model is null ? new FilterTrace([], []) : FilterTrace.Of(model, indicator, counts);
        var own = record.All.Where(one => one.Count.Indicator == indicator).ToList();
        var current = own.Where(one => one.Until is null).ToLookup(one => one.Count.Year);
        var assumed = region.Details.Standing.Where(one => one.Year > (series?.Counted?.Last ?? latest?.Forecast.Origin ?? 0))
            .ToLookup(one => one.Scenario is null, one => one.ToMessage(region.Region));
        return new SeriesHistory
        {
            Region = region.Region,
            Name = region.Name,
            Parent = region.Parent,
            RegionVersion = region.Version,
            EndedIn = region.Details.EndedIn,
            Successors = region.Details.Successors,
            Indicator = indicator,
            Model = isInferred ? latest!.Forecast.Model : series?.Choice.Kind.Name,
            Parameters = isInferred ? latest!.Parameters : series?.Choice.Settings,
            Horizon = series?.Choice.Horizon,
            Assumptions = [.. assumed[true]],
            ScenarioAssumptions = [.. assumed[false]],
            Failure = region.Details is { EndedIn: null, Inherited: Inherited.Nothing }
                ? BaseForecasts.Of(region, new(Horizon: 1, UsualOrigins.None)).FailureOf(indicator)?.Reason
                : null,
            Counts = totals.ConvertAll(total =>
                ReportedCount.Of(total with { Sex = null, Age = null }, current[total.Year].MaxBy(one => one.Reported.Report.At)!)),
            GroupCounts =
            [
                .. from one in own
                   where one is { Until: null, Count: { IsWithdrawn: false, IsGroup: true } }
                   select ReportedCount.Of(one.Count, one),
            ],
            Revisions = [.. RevisionsOf(own, current)],
            Holds = [.. record.HoldsAt().Where(hold => hold.Sent.Indicator == indicator).Select(hold => hold.ToMessage(region.Region))],
            Estimates = ModelCatalog.IsRate(indicator) ? [] : SmoothedHistory.Of(usedTotals),
            Predictions = trace.Predictions,
            CovarianceNorms = trace.Norms,
            Versions = [.. versions.Select(version => PastForecast.Of(version, usedTotals))],
        };
    }

    // A count that was undone, and had replaced nothing, reads as withdrawn since.
    private static IEnumerable<Revision> RevisionsOf(List<PastCount> own, ILookup<int, PastCount> current) =>
        from one in own.Where(one => one.Until is not null).DistinctBy(one => (one.Count, one.Reported.Report.SubmissionKey))
        let now = current[one.Count.Year].FirstOrDefault(other => Count.CompareCells(one.Count, other.Count) == 0)
        where one.IsUndone || (now is not null && now.Count != one.Count)
        let standing = now?.Count ?? one.Count.Cell with { Status = MeasurementStatus.Withdrawn }
        select new Revision(ReportedCount.Of(one.Count, one), ReportedCount.Of(standing, now ?? one));
}

/// <param name="Value">Absent where the count is withdrawn.</param>
internal sealed record ReportedCount(int Year, MeasurementStatus Status, DateTimeOffset ReportedAt, double? Value = null)
{
    public Sex? Sex { get; init; }

    public string? Age { get; init; }

    public double? StandardError { get; init; }

    public string? Source { get; init; }

    public string? SubmissionId { get; init; }

    /// <summary>Its sender, or somebody later, has vouched for it.</summary>
    public bool Confirmed { get; init; }

    /// <summary>Its submission has been undone.</summary>
    public bool Undone { get; init; }

    public static ReportedCount Of(Count count, PastCount report) =>
        new(count.Year, count.Status, Instant.ToOffset(report.Reported.Report.At), count.IsWithdrawn ? null : count.Value)
        {
            Sex = count.Sex,
            Age = count.Age?.ToString(),
            StandardError = count.StandardError > 0 ? count.StandardError : null,
            Source = report.Source,
            SubmissionId = report.SubmissionId,
            Confirmed = report.Reported.Report.Trust == Trust.Confirmed,
            Undone = report.IsUndone,
        };
}

/// <summary>A value that no longer stands, and the one that does.</summary>
internal sealed record Revision(ReportedCount Earlier, ReportedCount Current);

/// <summary>A version as it was published, and how it fared in the years that have been counted since.</summary>
internal sealed record PastForecast(ForecastPublished Forecast, string Parameters, IReadOnlyList<Outcome> Outcomes)
{
    public static PastForecast Of(ForecastVersion version, IEnumerable<Count> totals) => new(
        version.Forecast,
        version.Parameters,
        [.. totals.Join(
            version.Forecast.Points, total => total.Year, point => point.Year, (total, point) => Outcome.Of(point, total.Value))]);
}

/// <param name="Error">The forecast less the count.</param>
/// <param name="PercentError">Of the count. Absent where that is zero.</param>
internal sealed record Outcome(int Year, double Count, long Value, double Error, bool Inside80, bool Inside95, double? PercentError = null)
{
    public static Outcome Of(ForecastPoint point, double count) => new(
        point.Year,
        count,
        point.Value,
        point.Value - count,
        point.Lower80 <= count && count <= point.Upper80,
        point.Lower95 <= count && count <= point.Upper95,
        100 * (point.Value - count) / count is var percent && double.IsFinite(percent) ? percent : null);
}
