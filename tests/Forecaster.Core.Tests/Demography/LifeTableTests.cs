using CsCheck;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;

namespace Forecaster.Core.Tests.Demography;

public class LifeTableTests
{
    private static readonly AgeGroup[] Abridged =
        [new(0, 0), new(1, 4), .. Enumerable.Range(1, 19).Select(i => new AgeGroup(5 * i, (5 * i) + 4)), new(100, null)];

    [Fact]
    public void Expectancy_ConstantRate_IsItsInverse() =>
        Assert.Equal(1 / 0.04, new LifeTable(Abridged, [.. Abridged.Select(_ => 0.04)], Sex.Female).Expectancy()!.Value, 1e-9);

    [Theory]
    [InlineData(1, 100)]
    [InlineData(5, 100)]
    [InlineData(5, 65)]
    public void Expectancy_GompertzLaw_MatchesItsIntegral(int width, int open)
    {
        AgeGroup[] ages =
            [.. Enumerable.Range(0, open / width).Select(i => new AgeGroup(width * i, (width * i) + width - 1)), new(open, null)];
        var rates = ages.Select(age => (Alive(age.First) - Alive(age.Last + 1 ?? 150)) / Lived(age.First, age.Last + 1 ?? 150));

        Assert.Equal(Lived(0, 150), new LifeTable(ages, [.. rates], Sex.Male).Expectancy()!.Value, 0.01);

        static double Alive(double age) => Math.Exp(-5e-5 / 0.095 * (Math.Exp(0.095 * age) - 1));
        static double Lived(double from, double to) => MathNet.Numerics.Integrate.OnClosedInterval(Alive, from, to);
    }

    [Fact]
    public void Rows_AnyRates_GiveThemBackWithSurvivorsFalling() => Gen.Double[0.03, 1].Array[Abridged.Length].ForAll(100, rates =>
    {
        foreach (var (row, rate) in new LifeTable(Abridged, rates, Sex.Female).Rows.Zip(rates))
        {
            Assert.InRange(row.DeathProbability, 1e-9, 1);
            Assert.Equal(rate, row.Survivors * row.DeathProbability / row.PersonYears, 1e-9);
        }
    });

    [Fact]
    public void Rows_Infants_DieEarlyInTheYear()
    {
        var infants = new LifeTable(Abridged, [.. Abridged.Select(_ => 0.05)], Sex.Female).Rows[0];

        // Coale and Demeny: a = 0.053 + 2.8 m.
        Assert.Equal(0.05 / (1 + ((1 - 0.193) * 0.05)), infants.DeathProbability, 1e-12);
    }
}
