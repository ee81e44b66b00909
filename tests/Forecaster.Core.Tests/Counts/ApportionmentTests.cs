using CsCheck;
using Forecaster.Core.Counts;
using Forecaster.Core.Tests.Demography;

namespace Forecaster.Core.Tests.Counts;

public class ApportionmentTests
{
    [Theory]
    [InlineData(70, new long[] { 11, 23, 36 })]
    [InlineData(61, new long[] { 10, 20, 31 })]
    [InlineData(50, new long[] { 9, 17, 24 })]
    [InlineData(6, new long[] { 4, 2, 0 })]
    [InlineData(0, new long[] { 0, 0, 0 })]
    public void Gap_IsSharedByWeight_AndWhoeverReachesZeroStopsThere(long total, long[] expected) =>
        Assert.Equal(expected, Apportionment.ToTotal([10, 20, 30], [1, 3, 6], total));

    [Fact]
    public void AnyValuesAndWeights_ReachTheTotalExactly()
    {
        var size = Gen.Double[-1, 15].Select(power => (long)Math.Pow(10, power));
        var weight = Gen.Double[-3, 30].Select(power => Math.Pow(10, power));
        Gen.Select(Gen.Select(size, weight).List[1, 40], size).ForAll(3000, sample =>
        {
            var (parts, total) = sample;
            var values = parts.ConvertAll(part => part.Item1);

            var result = Apportionment.ToTotal(values, parts.ConvertAll(part => part.Item2), total);

            Assert.Equal(total, result.Sum());
            Assert.All(result.Zip(values), pair => Assert.InRange(pair.First, total < values.Sum() ? 0 : pair.Second, total));
        });
    }
}
