using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Editions;
using Forecaster.Core.Questions;
using Forecaster.Core.Regions;
using Forecaster.Files.Editions;
using Forecaster.Files.Output;
using Forecaster.Service.Forecasting;
using Forecaster.Storage.Browsing;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Submissions;

namespace Forecaster.Service.Editions;

/// <summary>An edition's forecasts in memory, and what is gathered around them before they are frozen.</summary>
internal sealed class Draft
{
    private readonly DraftRequest request;
    private readonly LoadedFamily family;
    private readonly List<string> indicators;
    private readonly List<string> scenarios;
    private readonly List<EditionWarning> failures = [];

    /// <summary>The edition's region and all within it, those that have ended too, each followed by those within it.</summary>
    private readonly List<(RegionRecord Record, int Depth)> members;

    private Draft(DraftRequest request, LoadedFamily family)
    {
        (this.request, this.family) = (request, family);
        indicators = [.. (request.Indicators ?? []).Select(Indicators.Parse)];
        scenarios = [.. (request.Scenarios ?? []).Select(Scenarios.Parse).OfType<string>().Distinct()];
        var hierarchy = Hierarchy.Of(family.Regions.OrderBy(one => one.Key, StringComparer.Ordinal).ToList());
        members = hierarchy.Outline(family.Regions.First(one => one.Key == RegionKey.Of(request.Region)));
    }

    /// <summary>By scenario, region and indicator.</summary>
    public List<ForecastPublished> Forecasts { get; } = [];

    private RegionRecord Head => members[0].Record;

    /// <exception cref="InputException">A scenario is unknown, or there is nothing to freeze.</exception>
    public static async Task<Draft> ForecastAsync(DraftRequest request, LoadedFamily family, CancellationToken cancellation)
    {
        var draft = new Draft(request, family);
        if (draft.scenarios.Except(family.Scenarios).FirstOrDefault() is { } unknown)
        {
            throw ScenarioComparison.Unknown(unknown, family.Scenarios);
        }

        // Its readers may have no right to the figures of the regions around it, or to the counts that it suppresses.
        var main = await family.ForecastAsync(null, cancellation);
        draft.Add(main, Scenarios.Main, one => one.ToMessage(Audience.SomeRegions));
        draft.CheckNotEmpty();
        var comparison = new ScenarioComparison(main);
        foreach (var scenario in draft.scenarios)
        {
            var made = await family.ForecastAsync(scenario, cancellation);
            draft.Add(made, scenario, one => comparison.Of(one, scenario, Audience.SomeRegions).Forecast);
        }

        return draft;
    }

    /// <summary>Today's yearly totals of some regions, with the sums of those that have no counts of their own.</summary>
    public static async Task<List<EditionCount>> CountsAsync(
        Session session, IReadOnlyList<EditionRegion> regions, IEnumerable<string> indicators)
    {
        var counts = new List<EditionCount>();
        foreach (var indicator in indicators)
        {
            var past = await new PastTotals(session, indicator, _ => true).LoadAsync(regions.Select(one => RegionKey.Of(one.Region)));
            counts.AddRange(regions.SelectMany(
                one => past[RegionKey.Of(one.Region)], (one, total) => new EditionCount(one.Region, indicator, total.Year, total.Value)));
        }

        return counts;
    }

    /// <summary>All but the backtest, which is too slow to do while the store is being read.</summary>
    public async Task<EditionContent> ContentAsync(Session session)
    {
        var (regions, warnings) = (Regions(), Warnings());
        var forecast = Forecasts.Select(one => one.Indicator).Distinct().Order(StringComparer.Ordinal).ToList();
        var districts = members.Select(one => one.Record).IntersectBy(
            regions.Where(one => one.IsDistrict || regions.Count == 1).Select(one => one.Region), one => one.Region).ToList();
        var until = Forecasts.Max(one => one.Points[^1].Year);
        var title = string.IsNullOrWhiteSpace(request.Title) ? $"{Head.Name ?? Head.Region}: projection to {until}" : request.Title;
        return new()
        {
            Summary = new(title, Head.Region, [Scenarios.Main, .. scenarios], forecast, until)
            {
                SuppressBelow = request.SuppressBelow,
                Warnings = warnings.Count,
                Obstacles = [.. warnings.Where(one => one.IsObstacle()).Select(one => one.Kind).Distinct()],
            },
            Regions = regions,
            Forecasts = Forecasts.ConvertAll(one => one with { Groups = null }),
            Counts = Suppression.Apply(regions, await CountsAsync(session, regions, forecast), request.SuppressBelow),
            Ages = [.. Forecasts.Where(one => one.Region == Head.Region).Select(one => BaseYearAges.Before(one, districts))
                .OfType<EditionAges>()],
            Assumptions = [.. Assumptions(forecast)],
            Warnings = warnings,
            Sources = await SourcesAsync(session, forecast),
            Backtest = [],
        };
    }

    // An error in percent of one small count would give that count away.
    public List<PastAccuracy> Backtest(EditionContent content) =>
    [
        .. content.Summary.Indicators
            .Where(indicator => !content.Counts.Any(one => one.Indicator == indicator && one.Region == Head.Region && one.Value is null))
            .SelectMany(indicator => OwnBacktest.Of(family.Regions, content.Regions, indicator, family.IsHolding))
            .Where(one => !one.IsOfDistricts || !content.Counts.Any(count => count.Indicator == one.Indicator && count.Value is null)),
    ];

    /// <summary>The totals, and the people by sex and age. Cases by sex or age are left out, since they are the smallest counts.</summary>
    public Rows CountRows(EditionContent content) => new(
        ["region", "indicator", "year", "sex", "age", "value"],
        content.Counts
            .Select(one =>
                new object?[] { one.Region, one.Indicator, one.Year, null, null, one.Value ?? (object)IndicatorTables.Suppressed })
            .Concat(
                from member in content.Summary.Indicators.Contains(Indicators.Population) ? members : []
                from count in member.Record.UsedCounts
                where count is { Indicator: Indicators.Population, IsGroup: true, IsWithdrawn: false }
                select new object?[] { member.Record.Region, count.Indicator, count.Year, count.Sex?.ToWord(), count.Age?.ToString(),
                    count.Value }));

    private bool IsWanted(string indicator) => indicators is [] || indicators.Contains(indicator);

    private void Add(ForecastSet made, string scenario, Func<SeriesForecast, ForecastPublished> publish)
    {
        var byKey = made.ToDictionary(one => one.Region.Key);
        foreach (var region in members.Select(one => byKey.GetValueOrDefault(one.Record.Key)).OfType<RegionForecasts>())
        {
            Forecasts.AddRange(region.Forecasts.Where(one => IsWanted(one.Indicator)).Select(publish).Select(WithoutEstimates));
            failures.AddRange(region.Failures.Where(one => IsWanted(one.Indicator)).Select(one =>
                new EditionWarning(scenario, one.Region.Region, one.Region.Name, one.Indicator, EditionWarning.Failed, one.Reason)));
        }
    }

    // What a model has estimated of cases, such as their rate of infection, may be just the last count in another unit.
    private ForecastPublished WithoutEstimates(ForecastPublished forecast) =>
        request.SuppressBelow is null || forecast.Indicator == Indicators.Population ? forecast : forecast with { Details = null };

    private void CheckNotEmpty()
    {
        var missing = indicators.Except(Forecasts.Select(one => one.Indicator)).FirstOrDefault();
        if (missing is not null || Forecasts is [])
        {
            var cause = failures.Find(one => missing is null || one.Indicator == missing) is { } first ? $": {first.Message}" : "";
            throw new InputException($"{UserText.Quote(Head.Region)} has no forecast{(missing is null ? "" : $" of {missing}")}{cause}");
        }
    }

    private List<EditionRegion> Regions()
    {
        var forecast = Forecasts.Select(one => one.Region).ToHashSet();
        var shown = members.FindAll(one => one.Depth == 0 || one.Record.Details.EndedIn is null || forecast.Contains(one.Record.Region));
        var (parents, spellings) = (shown.Select(one => one.Record.ParentKey).ToHashSet(), members.ToDictionary(one => one.Record.Key));
        return shown.ConvertAll(one => new EditionRegion(
            one.Record.Region, one.Record.Name, one.Depth == 0 ? null : spellings[one.Record.ParentKey!].Record.Region, one.Depth,
            IsDistrict: one.Depth > 0 && !parents.Contains(one.Record.Key)));
    }

    /// <summary>One that a scenario shares with the main forecast is listed once. The gravest come first.</summary>
    private List<EditionWarning> Warnings() =>
    [
        .. failures.Concat(Forecasts.SelectMany(WarningsOf))
        .DistinctBy(one => (one.Region, one.Indicator, one.Kind, one.Message, ScenarioOf(one)))
            .OrderBy(one => !one.IsObstacle()),
    ];

    private static string? ScenarioOf(EditionWarning warning) => warning.Kind == WarningKind.Conditional ? warning.Scenario : null;

    private static IEnumerable<EditionWarning> WarningsOf(ForecastPublished forecast) => forecast.Warnings
        .Concat(
            forecast.Reconciliation is { WithChildren: Fit.PartialSum } sum && forecast.Warnings.All(one => one.Kind != WarningKind.Partial)
            ? [new(WarningKind.Partial, sum.Note ?? "it leaves out some of the regions within it")]
            : [])
        .Select(one => new EditionWarning(
            forecast.Scenario ?? Scenarios.Main, forecast.Region, forecast.Name, forecast.Indicator, one.Kind, one.Message));

    private IEnumerable<Assumption> Assumptions(List<string> forecast)
    {
        var origins = Forecasts.ToLookup(one => one.Region, one => one.Origin);
        return
            from member in members
            from assumed in member.Record.Details.Standing
            where origins[member.Record.Region].Any(origin => origin < assumed.Year)
                && (assumed.Scenario is null || scenarios.Contains(assumed.Scenario))
                && (assumed.IsIntervention
                    || forecast.Contains(Assumed.IsRate(assumed.Indicator) ? Indicators.Population : assumed.Indicator))
            orderby scenarios.IndexOf(assumed.Scenario!)
            select assumed.ToMessage(member.Record.Region);
    }

    private async Task<List<EditionSource>> SourcesAsync(Session session, List<string> forecast)
    {
        var counts =
            members.SelectMany(one => one.Record.Counts.Current, (one, sent) => (one.Record.Key, sent.Count, sent.Report.SubmissionKey))
            .Where(one => !one.Count.IsWithdrawn && forecast.Contains(one.Count.Indicator)).ToList();
        var sources = (await session.FindSubmissionsAsync(counts.Select(one => one.SubmissionKey).Distinct()))
            .ToDictionary(row => Guid.Parse(row.SubmissionKey), row => row.Source);
        return
        [
            .. counts.GroupBy(one => (Source: sources.GetValueOrDefault(one.SubmissionKey), one.Count.Indicator))
            .Select(same => new EditionSource(
                same.Key.Source, same.Key.Indicator, same.Min(one => one.Count.Year), same.Max(one => one.Count.Year),
                same.DistinctBy(one => one.Key).Count())),
        ];
    }
}
