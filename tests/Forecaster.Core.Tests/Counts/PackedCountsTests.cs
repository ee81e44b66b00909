using CsCheck;
using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Tests.Counts;

public class PackedCountsTests
{
    private static readonly Gen<Count> Counts = Gen.Select(Gen.Int[2000, 2010], Gen.Int[0, 3], Gen.Int[0, 40], (year, value, oddity) =>
        new Count(oddity == 0 ? "tb-cases" : "population", year, value)
        {
            Sex = oddity == 1 ? Sex.Male : null,
            Age = oddity == 2 ? new AgeGroup(0, 4) : null,
            StandardError = oddity == 3 ? 1 : 0,
            Status = oddity == 4 ? MeasurementStatus.Withdrawn : MeasurementStatus.Final,
        });

    [Fact]
    public void Packing_BetweenAnySubmissions_ChangesNothing()
    {
        var random = new PCG(1, 1);
        for (var trial = 0; trial < 500; trial++)
        {
            RegionCounts plain = new(version: 1), packed = new(version: 1);
            foreach (var (day, counts) in Counts.Array[0, 6].Array[1, 3].Generate(random, null, out _).Index())
            {
                var report = new Report(Guid.Empty, DateTime.UnixEpoch.AddDays(day));
                Assert.All(counts, count => Assert.Equal(plain.Record(count, report, true), packed.Record(count, report, true)));
                packed.Pack();
                Assert.Equal(plain.ToArray(), packed.ToArray());
            }

            Assert.Equal(plain.Current, packed.Current);
        }
    }
}
