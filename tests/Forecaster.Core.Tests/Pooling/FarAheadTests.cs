using Forecaster.Contracts;

namespace Forecaster.Core.Tests.Pooling;

public class FarAheadTests
{
    [Theory]
    [InlineData(5e4, 0.5, 0.85)]
    [InlineData(5e7, 0.99, 1)]
    public void Boom_FadesAmongDistricts_AndNotAmongCountries(double size, double least, double most)
    {
        var counts = Enumerable.Range(0, 6).SelectMany(i => Growing($"d{i}", size, i == 0 ? 0.03 : 0.005, every: 1));
        var sent = new Sent { Horizon = 25 }.Counts(counts).Under("p", [.. Enumerable.Range(0, 6).Select(i => $"d{i}")]);

        var all = sent.Forecasts(isReconciling: false);

        Assert.All(all[0].Points.Take(5), point => Assert.Null(point.Alone));
        Assert.InRange(Lead(point => point.Value) / Lead(point => point.Alone!.Value), least, most);
        Assert.Equal(all.Sum(one => one.Points[^1].Alone!.Value), all.Sum(one => one.Points[^1].Value), 6.0);

        double Lead(Func<ForecastPoint, double> value) => Math.Log(value(all[0].Points[^1]) / value(all[1].Points[^1])) - (0.025 * 30);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(10)]
    public void CountryWithOnlyCensuses_KeepsItsGrowth(int every)
    {
        var points = new Sent { Horizon = 10 }.Counts(Growing("a", 2e7, 0.025, every))["a"].Points;

        Assert.InRange(Math.Log(points[^1].Value / (2e7 * Math.Exp(0.025 * 30))) / (0.025 * 10), 0.75, 1.05);
    }

    [Fact]
    public void Intervals_NeverNarrowWithTheHorizon()
    {
        var points = new Sent { Horizon = 100 }.Counts(Sent.Steady(2020, "a", 50_000)).Under("p", "a")["a"].Points;

        Assert.All(points.Zip(points.Skip(1)), years => Assert.True(
            (double)years.Second.Upper95 / years.Second.Lower95 >= ((double)years.First.Upper95 / years.First.Lower95) - 1e-3));
    }

    private static IEnumerable<Measurement> Growing(string region, double size, double rate, int every) =>
        Enumerable.Range(0, (30 / every) + 1)
        .Select(i => new Measurement(region, "population", 1990 + (i * every), Math.Round(size * Math.Exp(rate * i * every))));
}
