using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Logistic;

namespace Forecaster.Worker.Commands.Reproduce;

internal static class JemberReproduction
{
    private static readonly (int Counts, double Norm)[] PublishedNorms = [(6, 0.022477), (14, 0.010042), (28, 0.0010406)];
    private static readonly (string Name, LogisticCurve Curve)[] Models =
    [
        ("linear", LogisticCurve.Linear),
        ("parabolic", LogisticCurve.Parabolic),
    ];

    public static Reproduction Compute()
    {
        var table = PublishedTable.Read("jember-table-a1.csv", row => new Year(
            row["year"].Parse<int>(),
            row["count"].Parse<double>(),
            row["ekf_linear", "ekf_parabolic"].ParseToArray<double>(),
            row["analytic_linear", "analytic_parabolic"].ParseToArray<double>()));
        List<FigureTable> columns = [.. TableA1(table)];
        var largest = columns.SelectMany(column => column.Figures).Max(figure => Math.Abs(figure.Difference ?? 0));
        return new Reproduction(
            "Agustin (2019), Universitas Jember: logistic growth of Jember's population, estimated by an extended Kalman filter.",
            [.. columns, Norms(table), Errors(table), CorrectedFilter(table)],
            [
                $"Table A.1 is reproduced with r = 0.005897 and K = 32,933,400. No figure differs by more than {largest:0}.",
                "Its \"EKF\" columns are predictions from 1990 alone. The thesis's program takes the count minus the count as its "
                + "innovation, so the data shrink the covariance but never move the estimate. The corrected filter uses the true one.",
            ]);
    }

    private static IEnumerable<FigureTable> TableA1(Year[] table)
    {
        var filtered = JemberThesis.AsPublished(table[0].Count, table.Length, table.Length);
        foreach (var (i, (name, curve)) in Models.Index())
        {
            yield return Column($"Table A.1, EKF, {name}", t => (table[t].Filtered[i], filtered[t][i]));
            yield return Column($"Table A.1, closed form, {name}", t => (table[t].ClosedForm[i], ClosedForm(curve, table, t)));
        }

        FigureTable Column(string title, Func<int, (double Published, double Computed)> at) =>
            new(title, [.. table.Select((year, t) => new Figure($"{year.Number}", at(t).Published, Math.Round(at(t).Computed)))]);
    }

    private static FigureTable Norms(Year[] table) => new(
        "Mean norm of the covariance",
        [
            .. PublishedNorms.Select(published => new Figure(
                $"{published.Counts} counts",
                published.Norm,
                JemberThesis.AsPublished(table[0].Count, table.Length, published.Counts).Average(estimate => estimate.CovarianceNorm))),
        ]);

    private static FigureTable Errors(Year[] table)
    {
        var filtered = JemberThesis.AsPublished(table[0].Count, table.Length, table.Length);
        var figures = Models.SelectMany((model, i) => new Figure[]
        {
            new($"EKF, {model.Name}", Error(t => table[t].Filtered[i]), Error(t => filtered[t][i])),
            new($"closed form, {model.Name}", Error(t => table[t].ClosedForm[i]), Error(t => ClosedForm(model.Curve, table, t))),
        });
        return new FigureTable("Mean absolute error of table A.1", [.. figures]);

        double Error(Func<int, double> estimate) => MeanError(table, 0, estimate);
    }

    private static FigureTable CorrectedFilter(Year[] table)
    {
        var figures = new List<Figure>();
        foreach (var (name, curve) in Models)
        {
            var steps = JemberThesis.Corrected(curve, [.. table.Select(year => year.Count)]);
            figures.Add(new($"{name}: estimate for {table[^1].Number}", null, Math.Round(steps[^1].Corrected[0])));
            figures.Add(new($"{name}: mean norm of the covariance", null, steps.Average(step => step.Corrected.CovarianceNorm)));
            figures.Add(new($"{name}: mean absolute error a year ahead", null, MeanError(table, 1, t => steps[t - 1].Predicted)));
            figures.Add(
                new($"logistic-{name}, learning r, K and the noise: the same", null, MeanError(table, 1, t => Served(name, table[..t]))));
        }

        figures.Add(new("repeating the last count: the same", null, MeanError(table, 1, t => table[t - 1].Count)));
        return new FigureTable("The corrected filter", figures);
    }

    private static double Served(string curve, Year[] past)
    {
        var model = ModelCatalog.Parse($"logistic-{curve}").For(Indicators.Population);
        var state = model.Advance(null, past.Select(year => new Count(Indicators.Population, year.Number, year.Count)));
        return model.Forecast(state!, horizon: 1)[0].Points[0].Value;
    }

    private static double ClosedForm(LogisticCurve curve, Year[] table, int t) =>
        curve.ClosedForm(table[0].Count, JemberThesis.Rate, JemberThesis.Capacity, t);

    private static double MeanError(Year[] table, int first, Func<int, double> estimate) =>
        Math.Round(Enumerable.Range(first, table.Length - first).Average(t => Math.Abs(estimate(t) - table[t].Count)));

    /// <summary>A row of table A.1. Each pair is the linear model's figure, then the parabolic's.</summary>
    private sealed record Year(int Number, double Count, double[] Filtered, double[] ClosedForm);
}
