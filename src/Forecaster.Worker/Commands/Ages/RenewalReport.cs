using Forecaster.Core.Demography;
using Forecaster.Files.Ages;
using Forecaster.Files.Output;

namespace Forecaster.Worker.Commands.Ages;

/// <summary>All that <c>renewal</c> says of a table.</summary>
internal sealed class RenewalReport
{
    private readonly AgeTable table;
    private readonly NetMaternity phi;
    private readonly RenewalEquation equation;
    private readonly double r;
    private readonly int[] years;

    /// <param name="horizon">Rounded up to a whole number of the table's steps.</param>
    public RenewalReport(AgeTable table, int horizon)
    {
        this.table = table;
        phi = new NetMaternity(table);
        equation = new RenewalEquation(table);
        r = IntrinsicRate.NewtonRaphson(phi).Rate;
        years = [.. Enumerable.Range(0, ((horizon - 1) / table.Step) + 2).Select(step => step * table.Step)];
    }

    public AgeReport Build()
    {
        List<ReportFigure> figures =
        [
            new("netReproductionRate", "Net reproduction rate, R₀", phi.NetReproductionRate),
            new("grossReproductionRate", "Gross reproduction rate", table.Rows.Sum(row => row.Maternity * row.Width)),
            new("intrinsicRate", "Intrinsic rate, r", r),
            new("meanAge", "Mean age at childbearing, μ", phi.MeanAge),
            new("variance", "Variance of that age, σ²", phi.Variance),
            new("generationLength", "Length of a generation, T", phi.GenerationLength(r)),
            new("lifeExpectancy", "Life expectancy at birth", table.LifeExpectancy),
        ];
        List<ReportTable> tables = [Maternity(), Methods(), Psi(), Roots(), Births(), Convergence()];
        if (table.LifeTable is { } life)
        {
            tables.Insert(0, new("lifeTable", "Life table, for 100,000 births", LifeTableCommand.AsRows(life)));
        }

        if (table.HasEveryAge)
        {
            AddStable(figures, tables);
        }

        if (table.HasEveryAge && table.HasWomenFromBirth)
        {
            AddProjection(figures, tables);
        }

        return new AgeReport(figures, tables);
    }

    private static ReportTable Table(string name, string title, string[] columns, IEnumerable<object?[]> rows) =>
        new(name, title, new Rows(columns, rows));

    private ReportTable Maternity() => Table(
        "netMaternity",
        "Net maternity function, for one birth",
        ["age", "personYears", "maternity", "netMaternity"],
        table.Rows.Where(row => row.Maternity > 0)
            .Select(row => new object?[] { $"{row.Age}", row.PersonYears, row.Maternity, row.NetMaternity }));

    private ReportTable Methods()
    {
        return Table(
            "methods",
            "The intrinsic rate by three methods and two approximations",
            ["method", "rate", "steps"],
            [
                Found("coale", IntrinsicRate.Coale(phi)),
                Found("newton-raphson", IntrinsicRate.NewtonRaphson(phi)),
                Found("iteration", IntrinsicRate.Iteration(phi)),
                ["first-approximation", IntrinsicRate.FirstApproximation(phi), null],
                ["quadratic-approximation", IntrinsicRate.QuadraticApproximation(phi), null],
            ]);

        static object?[] Found(string method, FoundRate? found) => [method, found?.Rate, found?.Steps];
    }

    // In thousandths: coarsely from −0.2 to 0.1, and finely around the root.
    private ReportTable Psi() => Table(
        "psi",
        "The characteristic function ψ(r)",
        ["r", "psi"],
        Enumerable.Range(-10, 16).Select(i => 20 * i)
            .Union(Enumerable.Range((int)Math.Round(r * 500) - 5, 11).Select(i => 2 * i))
            .Order()
            .Select(thousandths => new object?[] { thousandths / 1000.0, phi.Psi(thousandths / 1000.0) }));

    private ReportTable Roots() => Table(
        "roots",
        "Roots of ψ(r) = 1 and their coefficients Q, one of each conjugate pair",
        ["term", "real", "imaginary", "period", "coefficientReal", "coefficientImaginary"],
        equation.Terms.Select((term, i) => new object?[]
        {
            i + 1, term.Root.Real, term.Root.Imaginary, i == 0 ? null : 2 * Math.PI / term.Root.Imaginary,
            term.Coefficient.Real, term.Coefficient.Imaginary,
        }));

    private ReportTable Births() => Table(
        "births",
        $"Yearly births of girls B(t), descended from {(table.HasWomenFromBirth ? "the table's women" : "one girl born in year 0")}",
        ["year", "direct", "series", "realRoot", "withFirstPair"],
        years.Zip(equation.Direct(years), (year, direct) => new object?[]
        {
            year, direct, equation.Series(year, equation.Terms.Count), equation.Series(year, 1), equation.Series(year, 2),
        }));

    private ReportTable Convergence()
    {
        var b = equation.Direct(years);
        return Table(
            "convergence",
            "The series' largest distance from the direct solution, by its number of terms",
            ["terms", "largestError"],
            Enumerable.Range(1, equation.Terms.Count)
                .Select(terms => new object?[] { terms, years.Select((year, i) => Math.Abs(equation.Series(year, terms) - b[i])).Max() }));
    }

    private void AddStable(List<ReportFigure> figures, List<ReportTable> tables)
    {
        var stable = new StablePopulation(table, r);
        var women = table.Rows.Sum(row => row.Women);
        figures.Add(new("birthRate", "Birth rate of the stable population", stable.BirthRate));
        figures.Add(new("deathRate", "Death rate of the stable population", stable.DeathRate));
        tables.Add(Table(
            "stableAgeDistribution",
            "Stable age distribution",
            ["age", "share", "presentShare"],
            table.Rows.Zip(stable.Shares, (row, share) => new object?[] { $"{row.Age}", share, women > 0 ? row.Women / women : null })));
    }

    private void AddProjection(List<ReportFigure> figures, List<ReportTable> tables)
    {
        var projection = new LeslieProjection(table);
        var steps = projection.Steps().Take(years.Length).ToList();
        var totals = steps.ConvertAll(step => step.Women.Sum());
        figures.Add(new("momentum", "Momentum", StablePopulation.Momentum(table)));
        tables.Add(Table(
            "projection",
            "Projection of the women, with their yearly growth over the step before",
            ["year", "total", "growth"],
            years.Select((year, i) => new object?[]
            {
                year, totals[i], i > 0 && totals[i] > 0 ? Math.Log(totals[i] / totals[i - 1]) / table.Step : null,
            })));
        tables.Add(Table(
            "projectionByAge",
            "Projection of the women by age",
            ["year", .. projection.Ages.Select(age => $"{age}")],
            steps.Select(step => (object?[])[step.Year, .. step.Women.Cast<object>()])));
    }
}
