using Forecaster.Contracts;
using Forecaster.Core.Counts;
using static Forecaster.Core.Models.Tuberculosis.TuberculosisModel;
using static Forecaster.Core.Tests.Models.Disease.DiseaseCounts;

namespace Forecaster.Core.Tests.Models.Disease;

public class TuberculosisModelTests
{
    private static readonly Count[] Indonesia2018 = Among(265_950_000, new Count(Cases, 2018, 420_994));

    [Theory]
    [InlineData("preset=published")]
    [InlineData("preset=published start=estimate")]
    [InlineData("infection=0.0003 recovery=0.00042 healthyGrowth=0.1303 illGrowth=-0.39958")]
    public void PapersRates_GiveItsFiveFigures(string settings) => Assert.Equal(
        [332_255, 289_367, 275_337, 280_142, 297_967], Points(Cases, Indonesia2018, settings: settings).Select(point => point.Value));

    [Fact]
    public void Preset_WithOneRateChanged() => Assert.Equal(
        Math.Round((0.6 * 420_994) + (0.001 * 265_529_006)),
        Points(Cases, Indonesia2018, settings: "preset=published infection=0.001")[0].Value);

    [Fact]
    public void Preset_YearsWithOneIndicator_StillForecastsFromTheLastCounts()
    {
        Count[] counts =
        [
            new(Cases, 2014, 324_539), new(Indicators.Population, 2015, 255e6),
            new(Cases, 2016, 351_893), new(Indicators.Population, 2017, 262e6),
        ];

        Assert.Equal(332_255, Points(Cases, [.. counts, .. Indonesia2018], settings: "preset=published")[0].Value);
    }

    [Fact]
    public void Preset_Break_RestartsTheFilter()
    {
        var redrawn = Indonesia2018.Select(count => count with { Status = MeasurementStatus.Break });
        Count[] counts = [.. Among(1000, new Count(Cases, 2017, 5)), .. redrawn];

        Assert.Equal(332_255, Points(Cases, counts, settings: "preset=published start=estimate")[0].Value);
    }

    [Theory]
    [InlineData("preset=published")]
    [InlineData("infection=0.001")]
    public void InfectionRateWithoutPopulation_Refused(string settings) => Assert.Contains(
        "population in 2018 or before",
        Assert.Throws<InputException>(() => Points(Cases, [new(Cases, 2018, 5)], settings: settings)).Message);

    [Theory]
    [InlineData("recovery=0.8 illGrowth=-0.5", "recovery must be at most 1 + illGrowth")]
    [InlineData("preset=published recovery=0.7", "recovery must be at most 1 + illGrowth")]
    [InlineData("infection=0.9 healthyGrowth=-0.2", "infection must be at most 1 + healthyGrowth")]
    [InlineData("start=counts", "only with preset=published")]
    public void ClashingParameters_Refused(string settings, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => ModelFor(Cases, settings)).Message);

    [Fact]
    public void CountsFromTheEquations_RatesAreLearnt()
    {
        var (healthy, ill) = (5e6, 15_000.0);
        List<Count> counts = [];
        for (var year = 1990; year <= 2020; year++)
        {
            counts.AddRange(Among(healthy + ill, new Count(Cases, year, ill)));
            (healthy, ill) = (((1.02 - 0.002) * healthy) + (0.4 * ill), (0.6 * ill) + (0.002 * healthy));
        }

        var forecasts = Forecasts(Cases, counts);

        Assert.Equal(0.02, (double)forecasts[0].Details!["healthyGrowth"], 0.001);
        Assert.Equal(0.002, (double)forecasts[0].Details!["infection"], 0.0003);
        Assert.Equal(1, forecasts[0].Points[0].Value / ill, 0.005);
        Assert.Equal(1, forecasts.Of(HealthyPeople)[0].Value / healthy, 0.001);
    }

    [Fact]
    public void InfectionSet_RecoveryIsLearnt()
    {
        // At rest α₁ N₁ = α₂ N₂, so α₂ is 0.7.
        var details = Forecasts(Cases, Among(701_000, Steady(Cases, 1000, 20)), settings: "infection=0.001")[0].Details!;

        Assert.Equal(0.7, (double)details["recovery"], 0.03);
    }

    [Fact]
    public void NoisyCounts_WiderIntervals()
    {
        var noisy = Yearly(Cases, [.. Enumerable.Range(0, 16).Select(year => year % 2 == 0 ? 3500.0 : 6500)]);

        Assert.True(Points(Cases, Among(1e7, noisy))[0].Width() > 2 * Points(Cases, Among(1e7, Steady(Cases, 5000, 16)))[0].Width());
    }
}
