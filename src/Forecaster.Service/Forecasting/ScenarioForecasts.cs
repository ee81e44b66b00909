using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Questions;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Forecasts;
using Forecaster.Storage.Regions;

namespace Forecaster.Service.Forecasting;

/// <summary>Works out scenarios when they are asked for, from the counts and assumptions as they stand. Nothing is written.</summary>
internal sealed class ScenarioForecasts(Database database, FamilyLoader loader) : IDisposable
{
    // Each request holds whole families in memory.
    private readonly SemaphoreSlim slots = new(2);

    /// <summary>The assumptions of all scenarios that are not withdrawn, by region.</summary>
    /// <param name="includes">Which regions, by key.</param>
    public async Task<List<Assumption>> AssumptionsAsync(Func<string, bool> includes, CancellationToken cancellation) =>
    [
        .. from region in await database.ReadAsync(session => new StoredRegions(session).AssumingAsync(), cancellation)
           where includes(region.Key)
           from assumed in region.Value.Standing
           where assumed.Scenario is not null
           select assumed.ToMessage(region.Value.Region),
    ];

    /// <param name="scenario">Null for the main forecast.</param>
    /// <param name="keys">The regions that will be asked about. Empty for all.</param>
    /// <exception cref="InputException">No assumption belongs to the scenario.</exception>
    public async Task<ScenarioView> ViewAsync(string? scenario, IReadOnlyList<string> keys, Office office, CancellationToken cancellation)
    {
        var view = new ScenarioView(scenario);
        if (scenario is null)
        {
            return view;
        }

        var all = await AssumptionsAsync(_ => true, cancellation);
        var assuming = all.Where(one => one.Scenario == scenario).Select(one => RegionKey.Of(one.Region)).Distinct().ToList();
        if (assuming is [])
        {
            var known = all.Where(one => office.Owns(RegionKey.Of(one.Region))).Select(one => one.Scenario!).Distinct();
            throw ScenarioComparison.Unknown(scenario, known);
        }

        var links = await database.ReadAsync(session => new StoredRegions(session).LineagesAsync(assuming.Union(keys)), cancellation);
        var parents = links.ToDictionary(link => link.Key, link => link.Parent);
        foreach (var root in keys is [] ? Roots(assuming) : Roots(assuming).Intersect(Roots(keys)))
        {
            await InTurnAsync(root, async family =>
            {
                var comparison = new ScenarioComparison(await family.ForecastAsync(null, cancellation));
                foreach (var region in await family.ForecastAsync(scenario, cancellation))
                {
                    view.Add(region.Region, [.. region.Forecasts.Select(one => comparison.Of(one, scenario, office.Audience))]);
                }
            }, cancellation);
        }

        return view;

        IEnumerable<string> Roots(IEnumerable<string> some) =>
            some.Select(key => Hierarchy.Lineage(key, parents.GetValueOrDefault).Last()).Distinct();
    }

    /// <summary>The same for an export.</summary>
    public Task<ScenarioView> ViewAsync(string? scenario, ForecastSelection selection, Office office, CancellationToken cancellation) =>
        scenario is not null && selection.Query.AsOf is not null
            ? throw new InputException("a scenario is worked out from today's counts, and has no past: freeze it in an edition to keep it")
            : ViewAsync(scenario, [.. selection.RegionKeys.Append(selection.Query.ParentKey).OfType<string>()], office, cancellation);

    /// <summary>One series under each scenario that any region of its family has assumptions of. Sexes and ages are left out.</summary>
    public async Task<List<ForecastPublished>> OfSeriesAsync(string key, string indicator, Office office, CancellationToken cancellation)
    {
        var found = new List<ForecastPublished>();
        var root = await loader.RootOfAsync(key, cancellation);
        var assuming = (await AssumptionsAsync(_ => true, cancellation)).Select(one => RegionKey.Of(one.Region)).Distinct();
        if (!(await database.ReadAsync(session => new StoredRegions(session).LineagesAsync(assuming), cancellation))
            .Exists(link => link.Key == root))
        {
            return found;
        }

        await InTurnAsync(root, async family =>
        {
            var comparison = new ScenarioComparison(await family.ForecastAsync(null, cancellation));
            foreach (var scenario in family.Scenarios)
            {
                if ((await family.ForecastAsync(scenario, cancellation)).First(one => one.Region.Key == key).Find(indicator) is { } made)
                {
                    found.Add(comparison.Of(made, scenario, office.Audience).Forecast with { Groups = null });
                }
            }
        }, cancellation);
        return found;
    }

    /// <inheritdoc cref="ForecastQuestions.ProbabilityAsync"/>
    public async Task<TargetChance> ProbabilityAsync(
        string region, string indicator, Target target, string? scenario, Office office, CancellationToken cancellation)
    {
        var view = await ViewAsync(scenario, [RegionKey.Parse(region)], office, cancellation);
        return await database.ReadAsync(
            session => new ForecastQuestions(session, view).ProbabilityAsync(region, indicator, target), cancellation);
    }

    /// <inheritdoc cref="ForecastQuestions.TotalAsync"/>
    public async Task<ForecastPublished> TotalAsync(
        IReadOnlyList<string> regions, string indicator, string? scenario, Office office, CancellationToken cancellation)
    {
        var view = await ViewAsync(scenario, [.. regions.Select(RegionKey.Parse)], office, cancellation);
        return (await database.ReadAsync(session => new ForecastQuestions(session, view).TotalAsync(regions, indicator), cancellation))
            .Forecast;
    }

    public void Dispose() => slots.Dispose();

    private async Task InTurnAsync(string root, Func<LoadedFamily, Task> work, CancellationToken cancellation)
    {
        await slots.WaitAsync(cancellation);
        try
        {
            await work(await loader.LoadAsync(root, horizon: null, cancellation));
        }
        finally
        {
            slots.Release();
        }
    }
}
