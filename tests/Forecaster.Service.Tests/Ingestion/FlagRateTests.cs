using Forecaster.Core.Counts;
using Forecaster.Core.Flags;
using Forecaster.Core.Models;

namespace Forecaster.Service.Tests.Ingestion;

public class FlagRateTests
{
    // Every count after a series' first arrives alone, on the state of the true counts before it.
    [Theory]
    [InlineData("world-population")]
    [InlineData("sweden-municipalities")]
    [InlineData("eurostat-nuts2")]
    [InlineData("indonesia-java-regencies")]
    [InlineData("greenland-localities")]
    public void OnRealPopulations_SlipsAreFlagged_AndTrueCountsSeldom(string panel)
    {
        var model = ModelCatalog.Default.For(Indicators.Population);
        var counts = Samples.Counts(SharedData.File($"panels/{panel}.csv"));
        List<bool> asGiven = [], tenfold = [], thousands = [], wholeThousands = [];
        foreach (var series in counts.GroupBy(one => one.Region))
        {
            ModelState? state = null;
            foreach (var count in series.OrderBy(one => one.Year).Select(MeasurementRules.ToCount))
            {
                if (state is not null)
                {
                    asGiven.Add(IsFlagged(state, count));
                    if (count.Value > 0)
                    {
                        tenfold.Add(IsFlagged(state, count with { Value = count.Value * 10 }));
                        thousands.Add(IsFlagged(state, count with { Value = count.Value / 1000 }));
                        wholeThousands.Add(IsFlagged(state, count with { Value = Math.Round(count.Value / 1000) }));
                    }
                }

                state = model.Advance(state, [count]);
            }
        }

        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{asGiven.Count} counts: true {Share(asGiven):P2}, tenfold {Share(tenfold):P2}, in thousands {Share(thousands):P2}, "
            + $"in whole thousands {Share(wholeThousands):P2}");
        Assert.InRange(Share(asGiven), 0, 0.02);
        Assert.All([tenfold, thousands], slips => Assert.InRange(Share(slips), 0.99, 1));

        bool IsFlagged(ModelState state, Count count)
        {
            var (record, flags) = (new RegionCounts(1), new List<Flag>());
            record.Record(count, new Report(Guid.Empty, DateTime.UnixEpoch), renews: false);
            new OutlierDetector(model, record, [count], flags).Advance(state);
            return flags.Count > 0;
        }
    }

    private static double Share(List<bool> flagged) => flagged.Average(one => one ? 1.0 : 0);
}
