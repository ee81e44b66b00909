using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Filtering;
using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Models.Auto;

/// <summary>A bank of Kalman filters on log(1 + count), weighted by how well each has predicted.</summary>
internal sealed class AutoModel(string indicator, AutoConstants c) : Model(indicator)
{
    private const int Size = 16;
    private const double DriftDamping = 0.98;
    private const double Unknown = 1e4;

    private static readonly double[][] Splits =
        [[0, 1, 0], [1, 1, 0], [1, 0.15, 0], [0, 1, 0.1], [0, 1, 0.6], [0, 0, 1], [1, 0.3, 0.1], [0.3, 0, 1]];

    private static readonly Matrix<double> H = Matrix<double>.Build.DenseOfRowArrays([1, 0, 0]);

    private readonly IntervalShape shape = IntervalShape.Student(c.Freedom);

    public static ModelKind Kind { get; } = new(
        "auto",
        Version: 1,
        "A bank of Kalman filters, weighted by how well each has predicted. Needs no settings.",
        (indicator, _) => new AutoModel(indicator, AutoConstants.Of(indicator)));

    // Cases cannot outnumber the people.
    public override bool Reads(string indicator) => indicator == Indicator || indicator == Indicators.Population;

    public override IReadOnlyList<Outlook> Forecast(ModelState state, int horizon)
    {
        var members = Members(state) ?? throw NoTotal();
        var logs = members.Select((m, i) => m.LogWeight + (c.CountPrior * Share(i, 0)) + (c.SlopePrior * Math.Sqrt(Share(i, 2)))
            + (i < Size / 2 ? 0 : c.HighPrior)).ToArray();
        var weights = logs.Select(log => Math.Exp(log - logs.Max())).ToArray();
        var points = new ForecastPoint[horizon];
        for (var h = 1; h <= horizon; h++)
        {
            members = [.. members.Select(Predict)];
            var mean = members.Select((m, i) => weights[i] * m.X[0]).Sum() / weights.Sum();
            var variance = members
                .Select((m, i) => weights[i] * (m.X.Variance(0) + CountNoise(m, i) + (c.Spread * Math.Pow(m.X[0] - mean, 2))))
                .Sum() / weights.Sum();
            var scale = Math.Sqrt(variance) * c.Width * Math.Pow(h, c.WidthByHorizon);
            points[h - 1] = shape.OnLogScale(state.Year + h, mean, scale, state.Learnt[1]);
        }

        return [new Outlook(Indicator, points)];
    }

    protected override ModelState Correct(ModelState? state, YearCounts counts)
    {
        var members = Members(state);
        var (n, ceiling) = (state?.Learnt[0] ?? c.FirstYears, state?.Learnt[1] ?? double.PositiveInfinity);
        for (var year = state?.Year ?? 0; members is not null && year < counts.Year; year++)
        {
            members = [.. members.Select(Predict)];
        }

        if (counts.Total(Indicator) is { } count)
        {
            var restarts = members is null || count.Status == MeasurementStatus.Break;
            n = restarts ? n : (c.Discount * n) + 1;
            members = [.. (members ?? Enumerable.Repeat(Prior(count), Size)).Select((m, i) => Correct(m, i, count, n, restarts))];
        }

        if (Indicator != Indicators.Population && counts.Total(Indicators.Population) is { } population)
        {
            ceiling = population.Value;
        }

        members ??= [];
        return new ModelState(
            counts.Year,
            [.. members.SelectMany(m => m.X.MeanValues)],
            [.. members.SelectMany(m => m.X.CovarianceValues)],
            [n, ceiling, .. members.SelectMany(m => new[] { m.Noise, m.LogWeight })]);
    }

    private static double Share(int member, int part) => Splits[member % Splits.Length][part] / Splits[member % Splits.Length].Sum();

    private static Matrix<double> Diagonal(params double[] entries) => Matrix<double>.Build.DenseOfDiagonalArray(entries);

    private static Member[]? Members(ModelState? state) => state is { Mean.Length: > 0 }
        ? [.. Enumerable.Range(0, Size).Select(i => new Member(
            new Estimate(state.Mean.Slice(3 * i, 3), state.Covariance.Slice(9 * i, 9)), state.Learnt[2 + (2 * i)], state.Learnt[3 + (2 * i)]))]
        : null;

    private Member Prior(Count count)
    {
        var y = Math.Log(1 + count.Value);
        var x = new Estimate(Vector<double>.Build.Dense([y, 0, 0]), Diagonal(0, c.FirstSlope * c.FirstSlope, c.FirstDrift * c.FirstDrift));
        return new Member(x, Math.Pow(c.FirstNoise * Math.Exp(-c.NoiseBySize * (y - 10)), 2), 0);
    }

    private double CountNoise(Member m, int i) => (Share(i, 0) * m.Noise) + (c.CountCounting * Math.Exp(-Math.Max(m.X[0], 0)));

    private Member Predict(Member m, int i)
    {
        var phi = i < Size / 2 ? c.LowDamping : c.HighDamping;
        var A = Matrix<double>.Build.DenseOfRowArrays([1, phi, DriftDamping], [0, phi, 0], [0, 0, DriftDamping]);
        var (slope, drift) = (Share(i, 2) * m.Noise, c.DriftNoise * m.Noise);
        var level = (Share(i, 1) * m.Noise) + (c.LevelCounting * Math.Exp(-Math.Max(m.X[0], 0)));
        var Q = Matrix<double>.Build.DenseOfRowArrays([level + slope + drift, slope, drift], [slope, slope, 0], [drift, 0, drift]);
        return m with { X = KalmanFilter.Predict(m.X, A, Q) };
    }

    private Member Correct(Member m, int i, Count count, double n, bool restarts)
    {
        var y = Math.Log(1 + count.Value);
        var R = CountNoise(m, i) + Math.Pow(count.StandardError / (1 + count.Value), 2);
        var S = m.X.Variance(0) + R;
        var z2 = Math.Pow(y - m.X[0], 2) / S;
        var excess = restarts ? Unknown : S * Math.Max((z2 / (c.Clip * c.Clip)) - 1, 0);
        var stray = restarts ? 0 : Share(i, 0) * excess;
        var x = KalmanFilter.Correct(new Estimate(m.X.Mean, m.X.Covariance + Diagonal(excess - stray, 0, 0)), [y], H, Diagonal(R + stray));
        var noise = m.Noise * (1 + (((z2 * (c.Tails + 1) / (c.Tails + z2)) - 1) / n));
        var likelihood = -(Math.Log(S) + ((c.Tails + 1) * Math.Log(1 + (z2 / c.Tails)))) / 2;
        return restarts
            ? m with { X = x }
            : new Member(x, Math.Max(noise, c.NoiseFloor * c.NoiseFloor), (c.Forget * m.LogWeight) + (c.Temper * likelihood));
    }

    private sealed record Member(Estimate X, double Noise, double LogWeight);
}
