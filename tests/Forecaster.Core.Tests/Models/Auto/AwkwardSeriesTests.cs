using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Filtering;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Regions;
using MathNet.Numerics.LinearAlgebra;
using static Forecaster.Core.Tests.Models.Auto.TestSeries;

namespace Forecaster.Core.Tests.Models.Auto;

/// <summary>Inputs that break other forecasters, for each model that suits any indicator, as people and as cases.</summary>
public class AwkwardSeriesTests
{
    public static TheoryData<string> Models => ["auto", "logistic-linear", "logistic-parabolic"];

    public static MatrixTheoryData<string, string> Every => new(["auto", "logistic-linear", "logistic-parabolic"], [People, Cases]);

    [Theory]
    [MemberData(nameof(Every))]
    public void Constant_StaysWithSomeWidth(string model, string indicator) =>
        Assert.All(For(model, indicator).PointsFrom(Yearly(indicator, Enumerable.Repeat(800.0, 12))), point =>
        {
            Assert.InRange(point.Value, 796, 804);
            Assert.True(point.Lower80 < 800 && point.Upper80 > 800);
        });

    [Theory]
    [MemberData(nameof(Every))]
    public void Zeros_LeaveRoomAbove(string model, string indicator)
    {
        double[][] series = [[0, 0, 2, 0, 0], [0], new double[5], new double[200], [900, 300, 80, 10, 1, 0, 0, 0, 0, 0, 0, 0]];

        Assert.All(series.SelectMany(values => For(model, indicator).PointsFrom(Yearly(indicator, values))), point =>
        {
            Assert.InRange(point.Value, 0, 1);
            Assert.True(point.Upper95 > 0);
        });
    }

    [Theory]
    [MemberData(nameof(Every))]
    public void FewerCounts_WiderIntervals(string model, string indicator)
    {
        var counts = Yearly(indicator, 510, 520, 515, 530);
        var (one, two, four) = (Points(1), Points(2), Points(4));

        Assert.All(Enumerable.Range(0, 5), i => Assert.True(one[i].Width() > two[i].Width() && two[i].Width() > four[i].Width()));
        Assert.All(one.Concat(two).Concat(four), point => Assert.InRange(point.Value, 450, 600));

        IReadOnlyList<ForecastPoint> Points(int length) => For(model, indicator).PointsFrom(counts[..length]);
    }

    [Theory]
    [MemberData(nameof(Every))]
    public void SteepFall_NothingBelowZero(string model, string indicator) =>
        Assert.All(For(model, indicator).PointsFrom(Yearly(indicator, 40, 22, 9, 2), 100), point => Assert.InRange(point.Value, 0, 22));

    [Theory]
    [MemberData(nameof(Every))]
    public void Spike_IsNoTrend(string model, string indicator) =>
        Assert.All(For(model, indicator).PointsFrom(Yearly(indicator, 50, 52, 49, 51, 400)), point => Assert.InRange(point.Value, 45, 440));

    [Theory]
    [MemberData(nameof(Every))]
    public void Tripling_FiniteForACentury(string model, string indicator) =>
        Assert.InRange(For(model, indicator).PointsFrom(Yearly(indicator, 1, 3, 9, 27, 81), 100)[^1].Value, 1, 1_000_000);

    [Theory]
    [MemberData(nameof(Models))]
    public void Tripling_CasesStayUnderThePopulation(string model) => Assert.All(
        For(model, Cases).PointsFrom([.. Yearly(Cases, 1, 3, 9, 27, 81), .. Yearly(People, 500)], 100),
        point => Assert.InRange(point.Upper95, 1, 500));

    [Theory]
    [MemberData(nameof(Every))]
    public void Gap_IsYearsAndNotOneStep(string model, string indicator)
    {
        var counts = Growing(indicator, 7);
        var gapped = For(model, indicator).PointsFrom([counts[0], counts[1], counts[6]]);
        var squeezed = For(model, indicator).PointsFrom([counts[0], counts[1], counts[6] with { Year = counts[2].Year }]);

        Assert.Equal(counts[6].Year + 1, gapped[0].Year);
        Assert.InRange((double)gapped[4].Value / gapped[3].Value, 0.995, 1.025);
        Assert.NotEqual(squeezed[4].Value, gapped[4].Value);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Censuses_GiveTheYearlyRate(string model)
    {
        var points = For(model, People).PointsFrom(Growing(People, 41, rate: 0.01).Where(count => count.Year % 10 == 0));

        Assert.InRange((double)points[1].Value / points[0].Value, 1.006, 1.012);
    }

    [Theory]
    [MemberData(nameof(Every))]
    public void Extremes_CovarianceStaysPositiveSemiDefinite(string model, string indicator)
    {
        Count[][] series =
        [
            [.. Yearly(People, Enumerable.Repeat(1.4e9, 200)), .. Yearly(Cases, Enumerable.Repeat(3.0, 200))],
            Yearly(indicator, Enumerable.Range(0, 60).Select(year => year % 2 * Limits.Value)),
            [new(indicator, Limits.FirstYear, 5), new(indicator, 2020, Limits.Value) { StandardError = Limits.Value }],
            .. Enumerable.Range(0, 30).Select(seed => Rough(indicator, seed)),
        ];

        foreach (var counts in series)
        {
            For(model, indicator).PointsFrom(counts, Limits.Horizon);
            Assert.All(Filters(model, For(model, indicator).StateOf(counts)), filter =>
            {
                Assert.True(filter.Covariance.IsSymmetric());
                Assert.True(filter.Covariance.Evd(Symmetricity.Symmetric).EigenValues.Real().Minimum() >= -1e-12 * filter.CovarianceNorm);
            });
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void NewBoundary_MovesTheLevelAndNotTheGrowth(string model)
    {
        var whole = Growing(People, 21);
        foreach (var yearsSince in new[] { 0, 1, 4 })
        {
            var cut = whole.Select((count, i) => i < 20 - yearsSince ? count : count with { Value = Math.Round(count.Value * 2 / 3) });

            Assert.All(
                For(model, People).PointsFrom(cut).Zip(For(model, People).PointsFrom(whole)),
                pair => Assert.InRange(1.5 * pair.First.Value / pair.Second.Value, 0.98, 1.02));
        }
    }

    [Theory]
    [MemberData(nameof(Every))]
    public void SinglyAtOnceOrReversed_SameBits(string model, string indicator)
    {
        for (var seed = 0; seed < 10; seed++)
        {
            Count[] counts = [.. Rough(People, seed), .. Rough(Cases, seed + 100)];
            ModelState? singly = null;
            foreach (var year in counts.Select(count => count.Year).Order())
            {
                // A new model each year, as after a restart.
                var restarted = new ModelChoice(ModelCatalog.Find(model), []).For(indicator);
                singly = restarted.Advance(singly, counts.Where(count => count.Year <= year));
            }

            Assert.Equal(For(model, indicator).StateOf(counts), singly);
            Assert.Equal(For(model, indicator).StateOf(Enumerable.Reverse(counts)), singly);
        }
    }

    [Theory]
    [MemberData(nameof(Every))]
    public void RevisedOrRepeated_AsIfRightFromTheStart(string model, string indicator)
    {
        var right = Growing(indicator, 10);
        var region = new RegionRecord("a", "A");
        region.Assign(indicator, ModelCatalog.Parse(model), DateTime.UnixEpoch);
        Count[] sent = [.. right[..4], right[4] with { Value = 7 }, .. right[5..], right[4], right[9]];
        foreach (var (day, count) in sent.Index())
        {
            region.Record(count, new Report(Guid.Empty, DateTime.UnixEpoch.AddDays(day)), renews: true);
            region.Correct();
        }

        Assert.Equal(For(model, indicator).StateOf(right), Assert.Single(region.Series).State);
    }

    private static Model For(string model, string indicator) => ModelCatalog.Parse(model).For(indicator);

    private static IEnumerable<Estimate> Filters(string model, ModelState state) =>
        model == AutoModel.Kind.Name ? Enumerable.Range(0, Member.Count).Select(i => ReferenceMember.Stored(state, i)) : [state.Estimate];
}
