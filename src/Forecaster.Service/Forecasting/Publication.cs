using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Distributions;
using Forecaster.Core.Regions;
using Forecaster.Files.Submissions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Forecasts;
using Forecaster.Storage.Runs;

namespace Forecaster.Service.Forecasting;

/// <summary>Sets some regions' fresh forecasts against their latest versions, and lists what to store and what to publish.</summary>
internal sealed class Publication(RunRow run, DateTimeOffset now)
{
    private readonly Guid runId = Guid.Parse(run.RunId);

    public List<(ForecastRow Row, ForecastPublished Message)> NewVersions { get; } = [];

    public List<LabelRow> NewLabels { get; } = [];

    public List<ForecastPublished> Published { get; } = [];

    /// <summary>Those of the published forecasts that are not mere repeats, each with its place among them.</summary>
    public List<(int Place, ForecastChangeRow Row)> Changes { get; } = [];

    public List<FailureRow> Failures { get; } = [];

    /// <param name="latestVersions">The latest stored version of each of the regions' forecasts.</param>
    /// <exception cref="StoreConflictException">Another run has published later counts in the meantime.</exception>
    public void Add(IEnumerable<RegionForecasts> regions, IEnumerable<LabelledForecastRow> latestVersions)
    {
        var latest = latestVersions.ToLookup(row => row.RegionKey);
        foreach (var fresh in regions)
        {
            var earlier = latest[fresh.Region.Key].ToList();
            if (earlier.Exists(row => row.RegionVersion > fresh.Region.StatesVersion))
            {
                throw new StoreConflictException();
            }

            Add(fresh, earlier);
        }
    }

    private void Add(RegionForecasts fresh, List<LabelledForecastRow> unmatched)
    {
        var region = fresh.Region;
        foreach (var forecast in fresh.Forecasts)
        {
            var earlier = unmatched.Find(row => row.Indicator == forecast.Indicator);
            unmatched.RemoveAll(row => ReferenceEquals(row, earlier));
            Add(region, forecast.ToMessage(), forecast, earlier);
        }

        Failures.AddRange(fresh.Failures.Select(failure =>
            new FailureRow(run.RunId, region.Key, failure.Indicator, failure.Reason, region.StatesVersion)));

        // A forecast with nothing behind it any more is retracted. One whose series has failed stands, as may what that series infers.
        foreach (var earlier in unmatched.Where(row => row.Horizon > 0))
        {
            if (!fresh.Failures.Any(failure => earlier.Inferred || failure.Indicator == earlier.Indicator))
            {
                Add(region, Retraction(region, earlier), forecast: null, earlier);
            }
        }
    }

    private static string? Json<T>(T? value) => value is null ? null : JsonSerializer.Serialize(value, MessageJson.Options);

    // Without warnings it has the fingerprint that it had in format 1, and so keeps its version.
    private static string FingerprintOf(ForecastPublished content) =>
        Fingerprint.Of(content with { Name = null, Parent = null, Warnings = content.Warnings is [] ? null! : content.Warnings });

    private static ForecastPublished Retraction(RegionRecord region, ForecastRow earlier) => new()
    {
        EventId = Guid.Empty,
        RunId = Guid.Empty,
        Version = 0,
        Region = region.Region,
        Name = region.Name,
        Parent = region.Parent,
        Indicator = earlier.Indicator,
        Model = earlier.Model,
        Origin = earlier.Origin,
        Inferred = earlier.Inferred,
        Points = [],
    };

    /// <param name="forecast">Null for a retraction.</param>
    private void Add(RegionRecord region, ForecastPublished content, SeriesForecast? forecast, LabelledForecastRow? earlier)
    {
        // A version from an earlier format has no unrounded values. It stands while its whole numbers do,
        // unless it is in a family, whose unrounded values must add up.
        if (earlier is { Findings: null } && content.Reconciliation is null
            && content with { Points = [.. content.Points.Select(point => point with { Unrounded = null })] } is var rounded
            && FingerprintOf(rounded) == earlier.Fingerprint)
        {
            content = rounded;
        }

        var fingerprint = FingerprintOf(content);
        var (message, publishedAt) = (content with { EventId = Guid.CreateVersion7(now), RunId = runId }, Instant.From(now));
        if (earlier?.Fingerprint == fingerprint)
        {
            var isRelabelled = earlier.Label != (region.Name, region.Parent);
            if (isRelabelled)
            {
                var edition = (earlier.Edition ?? 0) + 1;
                NewLabels.Add(
                    new(region.Key, earlier.Indicator, earlier.Version, edition, run.RunId, publishedAt, region.Name, region.Parent));
                Changes.Add(
                    (Published.Count, new(region.Key, earlier.Indicator, earlier.Version, edition, $"{message.EventId}", run.RunId)));
            }

            if (isRelabelled || !run.OnlyChanged)
            {
                Published.Add(message with { Version = earlier.Version, PublishedAt = Instant.ToOffset(earlier.PublishedAt) });
            }

            return;
        }

        message = message with { Version = (earlier?.Version ?? 0) + 1, PublishedAt = Instant.ToOffset(publishedAt) };
        var row = new ForecastRow
        {
            RegionKey = region.Key,
            Indicator = message.Indicator,
            Version = message.Version,
            EventId = message.EventId.ToString(),
            RunId = run.RunId,
            PublishedAt = publishedAt,
            Name = message.Name,
            Parent = message.Parent,
            Model = message.Model,
            Parameters = forecast?.Choice.Settings ?? earlier!.Parameters,
            Origin = message.Origin,
            Horizon = message.Points.Count,
            Inferred = message.Inferred,
            Details = Json(message.Details),
            Reconciliation = Json(message.Reconciliation),
            Warnings = Json(message.Warnings is [] ? null : message.Warnings),
            WarningKinds = message.Warnings.Kinds(),
            ConcernKinds = forecast?.Warnings.Count > 0 ? WarningKind.OwnConcerns(forecast.Warnings) : null,
            Findings = StoredFindings.Of(forecast?.Coherence ?? default, forecast?.HasBorrowedRates == true, forecast?.Warnings ?? [])
                .ToJson(),
            Distribution = forecast is null ? null : DistributionBytes.Of(forecast.Forecast.Years.Select(year => year.Distribution)),
            SeriesIndicator = forecast?.SeriesIndicator,
            SummedCount = forecast is { IsSum: true, LastCountMargin: 0 } ? forecast.LastCount : null,
            RegionVersion = region.StatesVersion,
            Fingerprint = fingerprint,
        };
        NewVersions.Add((row, message));
        Changes.Add((Published.Count, new(region.Key, row.Indicator, row.Version, Label: null, row.EventId, run.RunId)));
        Published.Add(message);
    }
}
