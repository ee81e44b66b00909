using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Core.Inputs;
using Forecaster.Core.Pipeline;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Tests.Pipeline;

public class PackedFamilyTests
{
    [Fact]
    public async Task AnyFamily_PackedOrNot_GivesTheSameForecasts()
    {
        var packedRegions = 0;
        foreach (var seed in Enumerable.Range(0, 40))
        {
            var regions = await PreparedAsync(seed);
            var settings = new PipelineSettings(Horizon: 5, UsualOrigins.None);

            var packed = ForecastPipeline.Run(new FamilyInputs(Hierarchy.Of(regions).SiblingGroups()), settings with { PackFrom = 0 });

            // A write that is done again reads the result again.
            var expected = Published(ForecastPipeline.Run(FamilyInputs.Of(regions), settings));
            Assert.Equal(expected, Published(packed));
            Assert.Equal(expected, Published(packed));
            packedRegions += regions.Count - packed.Unpacked.Count;
        }

        // Of about 600. The others have ages, failures or assumptions among their siblings.
        Assert.InRange(packedRegions, 100, 500);
    }

    private static List<string> Published(ForecastSet forecasts) =>
    [
        .. from one in forecasts
           orderby one.Region.Key
           select JsonSerializer.Serialize(new
           {
               Region = new object[] { one.Region.Key, one.Region.Details, one.Region.StatesVersion },
               Forecasts = one.Forecasts.Select(series => new { Message = series.ToMessage(), series.LastCount, series.Choice.Settings }),
               Failures = one.Failures.Select(failure => failure.Reason),
           }),
    ];

    /// <summary>
    /// A random family. In some, a province has ended over its districts, or a district has a child or a series that fails.
    /// </summary>
    private static async Task<IReadOnlyList<RegionRecord>> PreparedAsync(int seed)
    {
        var extras = new Submission
        {
            Measurements = seed % 5 == 0 ? [new($"{seed}-pd1", "births", 2020, 5) { Sex = Sex.Male }] : [],
            Regions =
            [
                new($"{seed}-q") { EndedIn = seed % 7 == 0 ? 2019 : null },
                new("Hamlet") { Parent = seed % 4 == 0 ? $"{seed}-pd3" : null },
            ],
        };
        var store = new MemoryStore();
        foreach (var submission in new[] { new RandomFamily(seed).Submission, extras })
        {
            Assert.Empty(store.Take(submission, DateTimeOffset.UnixEpoch.AddYears(60)).Rejected);
        }

        var regions = store.Regions;
        await new InputPreparation(isHolding: true).PrepareAsync(new MemoryRegions(regions.ToDictionary(one => one.Key)), regions);
        return regions;
    }
}
