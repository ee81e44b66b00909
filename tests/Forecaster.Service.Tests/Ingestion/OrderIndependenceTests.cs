using Forecaster.Contracts;

namespace Forecaster.Service.Tests.Ingestion;

/// <summary>A series' state is a function of its current counts and its model, and of nothing else.</summary>
public abstract class OrderIndependenceTests(StoreKind kind) : OnStore(kind)
{
    private static readonly string[] Models = ["auto", "logistic-linear", "logistic-parabolic", "tuberculosis"];
    private static readonly DateTimeOffset Final = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task AnyOrderDuplicationOrRevision_OfTheSameFinalCounts_GivesTheSameBits()
    {
        // Each seed is a region of its own, so a difference names the seed that shows it.
        var seeds = Enumerable.Range(1, Kind == StoreKind.Sqlite ? 60 : 8).ToList();
        await using var clean = await TestStore.CreateAsync();
        using var atOnce = new TestWorker(clean);

        foreach (var seed in seeds)
        {
            var random = new Random(seed);
            var final = FinalCounts($"seed-{seed}", random);
            await atOnce.SubmitAsync(final);
            foreach (var submission in Scatter(final, random))
            {
                Assert.Empty((await Worker.SubmitAsync(submission)).Rejected);
            }
        }

        var expected = await TestWorker.ContentsAsync(clean);
        Assert.InRange(expected.Count, 10 * seeds.Count, int.MaxValue);
        Assert.Equal(expected, await TestWorker.ContentsAsync(Store));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task YearsSingly_WithRestartsBetween_GiveTheSameBitsAsAllAtOnce(bool reversed)
    {
        var all = FinalCounts("a", new Random(0));
        await using var clean = await TestStore.CreateAsync();
        using var atOnce = new TestWorker(clean);
        await atOnce.SubmitAsync(all);

        await Worker.SubmitAsync(new Submission { Models = all.Models });
        foreach (var count in reversed ? all.Measurements.Reverse() : all.Measurements)
        {
            using var restarted = new TestWorker(Store);
            await restarted.SubmitAsync(new Submission { Measurements = [count] });
        }

        Assert.Equal(await TestWorker.ContentsAsync(clean), await TestWorker.ContentsAsync(Store));
    }

    private static Submission FinalCounts(string region, Random random)
    {
        MeasurementStatus[] statuses = [default, default, default, MeasurementStatus.Provisional, MeasurementStatus.Break];
        var counts =
            from year in Enumerable.Range(2005, 10)
            from series in new[] { (Indicator: "population", Size: 1e5), (Indicator: "tb-cases", Size: 80.0) }
            where random.Next(5) > 0
            select new Measurement(region, series.Indicator, year, series.Size * (1 + (0.05 * random.NextDouble())))
            {
                Status = statuses[random.Next(statuses.Length)],
                StandardError = random.Next(4) == 0 ? series.Size / 100 : null,
            };
        return new Submission
        {
            ReportedAt = Final,
            Measurements = [.. counts],
            Models = [new(region, "tb-cases", Models[random.Next(Models.Length)])],
        };
    }

    /// <summary>The final counts in small pieces, among earlier wrong values, stray years since withdrawn, and repeats.</summary>
    private static Submission[] Scatter(Submission final, Random random)
    {
        var pieces = final.Measurements.Chunk(random.Next(1, 5))
            .Select(counts => new Submission { ReportedAt = Final, Measurements = counts })
            .ToList();
        foreach (var count in final.Measurements.Where(_ => random.Next(4) == 0))
        {
            // Were most years revised tenfold, the revisions would rightly be held.
            var wrong = count.Value * (count.Year % 3 == 0 ? 10 : 1.1);
            pieces.Add(Earlier() with
            {
                Measurements = [random.Next(3) == 0 ? Withdrawn(count) : count with { Value = wrong }],
            });
        }

        var stray = final.Measurements[^1] with { Year = 2020 };
        pieces.Add(Earlier() with
        {
            Measurements = [stray],
            Models = [final.Models[0] with { Model = Models[random.Next(Models.Length)] }],
        });
        pieces.Add(final with { Measurements = [Withdrawn(stray)] });
        var named = pieces.ConvertAll(piece => piece with { Id = random.Next(2) == 0 ? $"{random.NextInt64()}" : null });
        Submission[] scattered = [.. named, .. named.Where(_ => random.Next(4) == 0)];
        random.Shuffle(scattered);
        return scattered;

        Submission Earlier() => new() { ReportedAt = Final.AddDays(-random.Next(1, 5)) };

        static Measurement Withdrawn(Measurement count) =>
            count with { Value = null, StandardError = null, Status = MeasurementStatus.Withdrawn };
    }

    public sealed class OnSqlite() : OrderIndependenceTests(StoreKind.Sqlite);

    public sealed class OnSqlServer() : OrderIndependenceTests(StoreKind.SqlServer);
}
