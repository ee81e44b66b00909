using System.Numerics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Forecaster.Core.Counts;
using Forecaster.Core.Models.Auto;
using static Forecaster.Core.Tests.Models.Auto.TestSeries;

namespace Forecaster.Core.Tests.Models.Auto;

public class BankTests
{
    [Theory]
    [InlineData(People)]
    [InlineData(Cases)]
    public void RoughSeries_EqualsThePlainFilter(string indicator)
    {
        var constants = AutoConstants.Of(indicator);
        for (var seed = 0; seed < 40; seed++)
        {
            var counts = Rough(indicator, seed);
            var state = new AutoModel(indicator, constants).StateOf(counts);
            foreach (var (i, member) in Member.All.Index())
            {
                var (expected, actual) = (new ReferenceMember(member, constants, counts), ReferenceMember.Stored(state, i));

                Assert.InRange((expected.X.Mean - actual.Mean).InfinityNorm(), 0, 1e-8);
                Assert.InRange((expected.X.Covariance - actual.Covariance).InfinityNorm(), 0, 1e-7 * expected.X.CovarianceNorm);
                Assert.Equal(1, state.Learnt[i] / expected.Noise, 1e-7);
                Assert.Equal(expected.LogWeight, state.Learnt[Member.Count + i], 1e-7);
            }
        }
    }

    // The test above says that the numbers are right, and this one that they are the same on every machine and in every build.
    // If a change is meant to move them, raise the version with the digest, so that stored series are replayed.
    [Theory]
    [InlineData(People, 4, "E788A6611D9CA185")]
    [InlineData(Cases, 4, "652B72566C7743FA")]
    public void State_KeepsItsBitsWithinAVersion(string indicator, int version, string digest)
    {
        var counts = Enumerable.Range(0, 60).Where(i => i % 7 != 3).Select(i =>
            new Count(indicator, FirstYear + i, (i < 40 ? 9000 : 50) + (i * i * 37 % 101)) { StandardError = i % 5 * 10 });

        var state = new AutoModel(indicator, AutoConstants.Of(indicator)).StateOf(counts);

        double[] numbers = [.. state.Mean, .. state.Covariance, .. state.Learnt];
        Assert.Equal(version, AutoModel.Kind.Version);
        Assert.Equal(digest, Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes<double>(numbers)))[..16]);
    }

    [Fact]
    public void Correction_AllocatesNothing()
    {
        var bank = new Bank(new BankDesign(AutoConstants.People), null, new double[Bank.Size]);
        bank.Correct(new Count(People, 2000, 1000));
        bank.Predict();
        bank.Correct(new Count(People, 2001, 1010));

        var before = GC.GetAllocatedBytesForCurrentThread();
        bank.Predict();
        bank.Correct(new Count(People, 2002, 1020));

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void Members_FillWholeVectors()
    {
        Assert.Equal(Member.Count, Member.All.Count);
        Assert.Equal(0, Member.Count % Vector<double>.Count);
    }

    [Fact]
    public void PortableLog_EqualsTheRuntimes()
    {
        var random = new Random(1);
        var samples = Enumerable.Range(0, 10_000).Select(_ => Math.Exp(200 * (random.NextDouble() - 0.5)));

        Assert.All(
            samples.Concat([1, 2, 0.5, Math.Sqrt(2), Math.Sqrt(0.5), Math.BitIncrement(1.0), Math.BitDecrement(1.0), 1e300, 1e-300]),
            x => Assert.Equal(Math.Log(x), PortableMath.Log(x), 1e-15 * Math.Abs(Math.Log(x))));
    }

    [Fact]
    public void PortableExp_EqualsTheRuntimes_AndStaysANumber()
    {
        var random = new Random(1);
        var samples = Enumerable.Range(0, 10_000).Select(_ => 100 * (random.NextDouble() - 0.5));

        Assert.All(samples.Concat([0, Math.Log(2) / 2, -700, 700]), x => Assert.Equal(1, Exp(x) / Math.Exp(x), 1e-13));
        Assert.Equal((Exp(-700), Exp(700)), (Exp(double.NegativeInfinity), Exp(1e300)));

        static double Exp(double x) => PortableMath.Exp(new System.Numerics.Vector<double>(x))[0];
    }
}
