using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Filtering;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Filariasis;
using Forecaster.Core.Models.Tuberculosis;
using static Forecaster.Core.Tests.Models.Disease.DiseaseCounts;

namespace Forecaster.Core.Tests.Models.Disease;

/// <summary>What must hold of every series that a disease model forecasts.</summary>
public class AwkwardCountsTests
{
    private const double People = 2_000_000;

    private static readonly MeasurementStatus[] FlaggedOrNot = [MeasurementStatus.Break, MeasurementStatus.Final];

    public static TheoryData<string> Series => [TuberculosisModel.Cases, FilariasisModel.Chronic, FilariasisModel.Carriers];

    [Theory]
    [MemberData(nameof(Series))]
    public void Constant_StaysWithSomeWidth(string indicator) =>
        Assert.All(Points(indicator, Among(People, Steady(indicator, 800, 12))), point =>
        {
            Assert.InRange(point.Value, 740, 860);
            Assert.InRange(800, point.Lower80 + 5, point.Upper80 - 5);
        });

    [Theory]
    [MemberData(nameof(Series))]
    public void Zeros_LeaveRoomAbove(string indicator) => Assert.All((double[][])[[0, 0, 2, 0, 0], new double[30]], values =>
    {
        var forecasts = Forecasts(indicator, Among(People, Yearly(indicator, values)));

        AssertSound(forecasts);
        Assert.All(forecasts[0].Points, point => Assert.True(point is { Value: <= 1, Lower95: 0, Upper95: >= 1 and < 20 }, $"{point}"));
    });

    [Theory]
    [MemberData(nameof(Series))]
    public void FewerCounts_WiderIntervals(string indicator)
    {
        double[] values = [510, 520, 515, 530];

        var widths = ((int[])[1, 2, 4]).Select(n => Points(indicator, Among(People, Yearly(indicator, values[..n])))[0].Width()).ToList();

        Assert.True(widths[0] > widths[1] && widths[1] > widths[2], string.Join(' ', widths));
    }

    [Theory]
    [MemberData(nameof(Series))]
    public void SteepFall_FollowedAndNotBelowZero(string indicator)
    {
        var forecasts = Forecasts(indicator, Among(People, Yearly(indicator, 40, 22, 9, 2)));

        AssertSound(forecasts);
        Assert.InRange(forecasts[0].Points[0].Value, 0, 8);
    }

    [Theory]
    [MemberData(nameof(Series))]
    public void Spike_IsNoTrend(string indicator) =>
        Assert.InRange(Points(indicator, Among(People, Yearly(indicator, 50, 52, 49, 51, 400)))[^1].Value, 45, 440);

    [Theory]
    [MemberData(nameof(Series))]
    public void Tripling_StaysUnderThePopulationForACentury(string indicator)
    {
        var forecasts = Forecasts(indicator, Among(5000, Yearly(indicator, 1, 3, 9, 27, 81)), horizon: 100);

        AssertSound(forecasts);
        Assert.All(forecasts[0].Points, point => Assert.InRange(point.Upper95, 1, 5000));
    }

    [Theory]
    [MemberData(nameof(Series))]
    public void Gap_IsItsYears(string indicator)
    {
        Count[] start = [new(indicator, 2010, 1000), new(indicator, 2011, 1060)];
        var late = new Count(indicator, 2016, 1400);

        var counted = Points(indicator, Among(4e7, [.. start, late]));
        var worthless = Points(indicator, Among(4e7, [.. start, late with { StandardError = 1e9 }]));

        // The rise is 6% a year and not 32%, and a count that says nothing leaves the doubt of all the years between.
        Assert.Equal(2017, counted[0].Year);
        Assert.InRange(counted[^1].Value, 1350, 2000);
        Assert.True(worthless[0].Width() > Points(indicator, Among(4e7, start))[3].Width());
    }

    [Theory]
    [MemberData(nameof(Series))]
    public void ThreeCasesInABillion_CovarianceStaysSound(string indicator)
    {
        var state = ModelFor(indicator).Advance(null, Among(1_400_000_000, Steady(indicator, 3, 200)))!;
        Estimate estimate = indicator == TuberculosisModel.Cases ? state.Estimate : FilariasisState.From(state).Disease!.Estimate;

        Assert.True(estimate.Covariance.IsSymmetric());
        Assert.All(estimate.Covariance.Evd().EigenValues, root => Assert.InRange(root.Real, -1e-12, 20));
        Assert.InRange(ModelFor(indicator).Forecast(state, 1)[0].Points[0].Value, 2, 4);
    }

    [Theory]
    [MemberData(nameof(Series))]
    public void NewBoundary_MovesTheLevelAndNotTheGrowth(string indicator) => Assert.All(FlaggedOrNot, status =>
    {
        var whole = Among(3e7, Steady(indicator, 9000, 12));
        var cut = whole.Select(count =>
            count.Year == FirstYear + 11 ? count with { Value = count.Value * 2 / 3, Status = status } : count);

        var forecasts = Forecasts(indicator, cut);

        Assert.InRange(forecasts[0].Points[^1].Value, 5400, 6600);
        Assert.InRange(Assert.Single(forecasts, IsOfThePeople).Points[^1].Value, 1.95e7, 2.01e7);
    });

    [Theory]
    [MemberData(nameof(Series))]
    public void NewBoundary_InAYearWithoutCases_ScalesThem(string indicator)
    {
        Count[] counts =
        [
            .. Among(3e7, Steady(indicator, 9000, 10)),
            new(Indicators.Population, FirstYear + 10, 1e7) { Status = MeasurementStatus.Break },
            new(indicator, FirstYear + 11, 9000) { StandardError = 1e6 },
        ];

        Assert.InRange(Points(indicator, counts)[0].Value, 2700, 3300);
    }

    [Theory]
    [MemberData(nameof(Series))]
    public void StandardError_WeakensACount(string indicator)
    {
        var past = Among(People, Steady(indicator, 5000, 8));

        Assert.InRange(Pull(standardError: 0), 200, 800);
        Assert.InRange(Pull(standardError: 5000), 0, 40);

        // How far the forecast follows a last count that is 400 higher.
        long Pull(double standardError) => After(5200, standardError) - After(4800, standardError);

        long After(double value, double error) =>
            Points(indicator, [.. past, new(indicator, FirstYear + 8, value) { StandardError = error }])[0].Value;
    }

    [Theory]
    [MemberData(nameof(Series))]
    public void NoPopulation_ForecastsTheCasesAndSaysSo(string indicator)
    {
        var forecasts = Forecasts(indicator, Steady(indicator, 800, 6));

        Assert.InRange(forecasts[0].Points[0].Value, 780, 820);
        Assert.DoesNotContain(forecasts, IsOfThePeople);
        Assert.Contains("no population", (string)forecasts[0].Details!["note"]);
    }

    [Theory]
    [MemberData(nameof(Series))]
    public void OneCensus_ServesWhereverItFalls(string indicator) => Assert.All((int[])[-8, 0, 4, 9], offset =>
    {
        var forecasts = Forecasts(indicator, [.. Steady(indicator, 800, 10), new(Indicators.Population, FirstYear + offset, People)]);

        Assert.InRange(forecasts[0].Points[0].Value, 770, 830);
        Assert.InRange(Assert.Single(forecasts, IsOfThePeople).Points[0].Value, 0.98 * People, 1.01 * People);
    });

    [Theory]
    [MemberData(nameof(Series))]
    public void OnlyOneSex_Refused(string indicator) => Assert.Contains(
        "no total",
        Assert.Throws<InputException>(() => Forecasts(indicator, Among(People, new Count(indicator, 2020, 5) { Sex = Sex.Male }))).Message);

    [Theory]
    [MemberData(nameof(Series))]
    public void WildCounts_SoundAndTheSameBitsInAnyOrder(string indicator)
    {
        var random = new Random(4);
        var model = ModelFor(indicator);
        string[] all = [Indicators.Population, TuberculosisModel.Cases, FilariasisModel.Chronic, FilariasisModel.Carriers];
        for (var run = 0; run < 40; run++)
        {
            var counts = all.Where(model.Reads).SelectMany(one => Wild(one, random)).ToArray();
            ModelState? singly = null;
            foreach (var year in counts.Select(count => count.Year).Distinct().Order())
            {
                singly = model.Advance(singly, counts.Where(count => count.Year <= year));
            }

            random.Shuffle(counts);

            Assert.Equal(singly, model.Advance(null, counts));
            AssertSound(model.Forecast(singly!, horizon: run < 5 ? 100 : 2));
        }
    }

    private static bool IsOfThePeople(IndicatorForecast forecast) =>
        forecast.Indicator is TuberculosisModel.HealthyPeople or FilariasisModel.Susceptible;

    /// <summary>Counts with gaps, zeros, breaks, errors and leaps across the whole range of values.</summary>
    private static IEnumerable<Count> Wild(string indicator, Random random)
    {
        var (year, level) = (FirstYear + random.Next(5), Any());
        for (var left = random.Next(1, 9); left > 0; left--)
        {
            year += Sometimes() ? random.Next(2, 12) : 1;
            level = Sometimes() ? Any() : Math.Min(level * Math.Exp(random.NextDouble() - 0.5), Limits.Value);
            yield return new Count(indicator, year, Sometimes() ? 0 : Math.Round(level))
            {
                Status = Sometimes() ? MeasurementStatus.Break : MeasurementStatus.Final,
                StandardError = Sometimes() ? Any() : 0,
            };
        }

        bool Sometimes() => random.Next(8) == 0;

        double Any() => Math.Pow(Limits.Value, random.NextDouble());
    }
}
