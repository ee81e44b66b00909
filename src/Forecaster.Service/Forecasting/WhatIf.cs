using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Regions;
using Forecaster.Storage.Regions;

namespace Forecaster.Service.Forecasting;

/// <param name="Forecast">Absent where the series would have none.</param>
/// <param name="Failure">Why it would fail.</param>
/// <param name="WithFamily">False where the family is too large to try, so that its siblings and parents have had no bearing on it.</param>
/// <remarks>Its name is in the published OpenAPI document.</remarks>
internal sealed record TriedForecast(ForecastPublished? Forecast, string? Failure, IReadOnlyList<string> Notes, bool WithFamily)
{
    /// <summary>What the next run would publish without the choices. It differs from the published forecast while a run is due.</summary>
    public IReadOnlyList<ForecastPoint> Baseline { get; init; } = [];
}

/// <summary>What the next run would publish for a series, were a submission stored. Nothing is written.</summary>
internal sealed class WhatIf(FamilyLoader loader, RunOptions runs, TimeProvider clock)
{
    private const int MostRegions = 5000;

    /// <param name="choices">Models and assumptions of that region alone, and the ends of any regions in its family.</param>
    /// <param name="scenario">Null for the main forecast.</param>
    /// <exception cref="InputException">An entry would be rejected, or is another region's.</exception>
    /// <exception cref="RefusalException">The region is unknown, or has too many within it.</exception>
    public async Task<TriedForecast> ForecastAsync(
        string key, string indicator, Submission choices, string? scenario, Office office, CancellationToken cancellation)
    {
        var named = choices.Models.Select(one => one.Region).Concat((choices.Assumptions ?? []).Select(one => one.Region));
        if (choices.Measurements is not [] || choices.Regions.Any(one => one.EndedIn is null || (one.Name ?? one.Parent) is not null)
            || named.Any(region => RegionKey.Of(region) != key))
        {
            throw new InputException("only ends of regions can be tried, and the models and assumptions of the region that is asked for");
        }

        var whole = await loader.TryLoadAsync(await loader.RootOfAsync(key, cancellation), runs.Horizon, MostRegions, cancellation);
        var family = whole ?? await loader.TryLoadAsync(key, runs.Horizon, MostRegions, cancellation)
            ?? throw new RefusalException(RefusalKind.TooLarge, $"more than {MostRegions} regions lie within it, which is too many to try");
        var others = choices.Regions.SelectMany(one => (one.Successors ?? []).Append(one.Region)).Select(RegionKey.Parse).ToList();
        if (!others.TrueForAll(office.Owns))
        {
            throw new RefusalException(RefusalKind.Forbidden, "This key may not try a change of regions that are not its own.");
        }

        // A successor may have been counted already, with no parent yet.
        var strangers = await family.Database.ReadAsync(
            session => session.LoadRegionsAsync(others.Except(family.Regions.Select(one => one.Key)), _ => Series.Replay), cancellation);
        var baseline = SeriesIn(await family.ForecastAsync(scenario: null, cancellation)).Forecast?.Points ?? [];
        var store = new MemoryStore([.. family.Regions, .. strangers.Values]);
        var receipt = store.Take(choices, clock.GetUtcNow());
        if (receipt.Rejected is [var first, ..])
        {
            throw new InputException(first.Reason);
        }

        // The store knows nothing of an end that is only tried, so then the relatives are read from memory too.
        var all = others is [] ? await family.ForecastAsync(scenario, cancellation) : store.Forecast(
            family.Horizon, family.IsHolding, scenario: scenario);
        var (forecast, failure) = SeriesIn(all);
        return new TriedForecast(forecast is null ? null : forecast with { Scenario = scenario }, failure, receipt.Notes, whole is not null)
        {
            Baseline = baseline,
        };

        (ForecastPublished? Forecast, string? Failure) SeriesIn(IEnumerable<RegionForecasts> regions)
        {
            var made = regions.First(one => one.Region.Key == key);
            return (made.Find(indicator)?.ToMessage(office.Audience), made.FailureOf(indicator)?.Reason);
        }
    }
}
